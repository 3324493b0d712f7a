/** The same for names that differ only in case, Unicode form, spacing or invisible characters. */
export function plainForm(name: string): string {
  // Through upper case, so that ß and ss are one too.
  const folded = name.normalize("NFKC").toLowerCase().toUpperCase().normalize("NFKC");
  return folded
    .replace(/\p{Default_Ignorable_Code_Point}/gu, "")
    .replace(/\s+/g, " ")
    .trim();
}

export const isRobotName = (name: string): boolean => /^ROBOT \d+$/.test(plainForm(name));
