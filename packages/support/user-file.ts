/** A strategy's or a mechanism's file as a study found it. It is plain data, for other threads and machines. */
export interface UserFile {
  /** New for each study, so that no process serves two. */
  readonly id: string;
  readonly path: string;
  /** The SHA-256 of its text. */
  readonly hash: string;
  /** The same of each file that it imports as it loads, installed packages aside. */
  readonly helpers: Readonly<Record<string, string>>;
}
