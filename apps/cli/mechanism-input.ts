import type { GivenSettings, MechanismChoice, Tuning } from "#mechanism/core/settings.js";
import { chooseMechanism } from "#user-files/mechanism-file.js";
import { tuningOf } from "./options.js";

/** The settings that the flags give, with a mechanism's file loaded. */
export async function settingsOf(flags: Tuning & { readonly mechanism?: string }): Promise<GivenSettings> {
  return { ...tuningOf(flags), ...(flags.mechanism && { mechanism: await chooseMechanism(flags.mechanism) }) };
}

export async function mechanismsOf(given?: readonly MechanismChoice[]): Promise<MechanismChoice[] | undefined> {
  return given && Promise.all([...new Set(given)].map(chooseMechanism));
}
