import { type Command, InvalidArgumentError, Option } from "commander";
import {
  CHARGES,
  isBuiltIn,
  MECHANISM_NAMES,
  PRICINGS,
  RANGES,
  SOLVERS,
  TUNING_KEYS,
  type Tuning,
} from "#mechanism/core/settings.js";
import { isMechanismFile } from "#mechanism/own/own-mechanism.js";
import { suggestion } from "#support";

export const DEFAULT_PORT = 8765;

const MOST_THREADS = 256;

function anyNumber(text: string): number {
  const value = Number(text);
  if (text.trim() === "" || !Number.isFinite(value)) throw new InvalidArgumentError("It must be a number.");
  return value;
}

export function positiveNumber(text: string): number {
  const value = anyNumber(text);
  if (value <= 0) throw new InvalidArgumentError("It must be above 0.");
  return value;
}

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  const range = most === Number.MAX_SAFE_INTEGER ? `${least} up` : `${least} to ${most.toLocaleString("en-US")}`;
  return (text) => {
    const value = text.trim() === "" ? Number.NaN : Number(text);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw new InvalidArgumentError(`It must be a whole number from ${range}.`);
  };
}

const rule = (flag: string, meaning: string): Option => new Option(flag, meaning).helpGroup("Rules:");

export const collect = (text: string, earlier: readonly string[] = []): string[] => [...earlier, text];

function addOption(text: string, earlier?: Tuning["set"]): Tuning["set"] {
  const [, key, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (!key) throw new InvalidArgumentError("It must look like reserve=10.");
  // A long serial number stays text, since a number would lose its last digits.
  const isNumber = /^[+-]?(\d{1,15}(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(value);
  return { ...earlier, [key]: isNumber ? Number(value) : value };
}

function mechanismName(text: string, names: readonly string[]): string {
  if (names.includes(text) || isMechanismFile(text)) return text;
  const advice = isBuiltIn(text) ? " A class sells items, and public projects are shared." : suggestion(text, names);
  throw new InvalidArgumentError(`Allowed choices are ${names.join(", ")}, or a file such as ./mine.mjs.${advice}`);
}

const mechanismHelp = (meaning: string, names: readonly string[]): string =>
  `${meaning}. One of ${names.join(", ")}, or the file of your own, which is not sandboxed`;

export function mechanismOption(): Option {
  const help = mechanismHelp("the rules of the auction (default: wrapped-midr)", MECHANISM_NAMES);
  return rule("--mechanism <name>", help).argParser((text) => mechanismName(text, MECHANISM_NAMES));
}

/** The same flag, where it may be repeated. */
export function mechanismsOption(meaning: string, names: readonly string[] = MECHANISM_NAMES): Option {
  const add = (text: string, earlier?: string[]) => collect(mechanismName(text, names), earlier);
  return rule("--mechanism <name>", mechanismHelp(meaning, names)).argParser(add);
}

export function workersOption(): Option {
  return new Option("--workers <n>", "threads to use (default: all cores)").argParser(wholeNumber(1, MOST_THREADS));
}

/** The flags that tune a mechanism. They have no defaults here, so that a command can tell which were given. */
export function addSettingOptions(command: Command): Command {
  const choice = (flag: string, meaning: string, choices: readonly string[]): Option =>
    rule(flag, `${meaning} (default: ${choices[0]})`).choices(choices);
  const number = (flag: string, meaning: string, read = anyNumber): Option => rule(flag, meaning).argParser(read);
  return command
    .addOption(choice("--range <range>", "the lotteries to choose among", RANGES))
    .addOption(choice("--solver <solver>", "how the best lottery is found", SOLVERS))
    .addOption(choice("--charge <charge>", "a share of the value won, or a flat price", CHARGES))
    .addOption(
      choice("--pricing <pricing>", "what winners pay in exact-vcg and mlca; under core, lying can pay", PRICINGS),
    )
    .addOption(number("--epsilon <e>", "the gap that a run aims for, as a share of one bidder's value (default: 0.01)"))
    .addOption(number("--wrapper-scale <n>", "raise it to make the grand-bundle branch rarer (default: the bidders)"))
    .addOption(number("--choose <k>", "how many projects public-projects may choose", wholeNumber(1)))
    .addOption(
      number(
        "--query-budget <n>",
        "the most values asked of one bidder by mlca (default: 100) or submodular-vcg (default: by the auction's size)",
        wholeNumber(1),
      ),
    )
    .addOption(rule("--set <key=value>", "an option of your own mechanism; repeat it for more").argParser(addOption));
}

/** The flags of the server. Without a `port`, it takes any free one. */
export function addNetworkOptions(command: Command, port?: number): Command {
  const portHelp = port ? "0 for any free one" : "where bidders join (default: any free one)";
  return command
    .optionsGroup("Network:")
    .option("--port <port>", portHelp, wholeNumber(0, 65535), port)
    .option("--host <address>", "0.0.0.0 lets other machines in, and needs tokens (default: 127.0.0.1)")
    .option("--public-url <url>", "the address that bidders use, behind a proxy or under another name")
    .option("--token-file <file>", "holds a join code for all bidders (default: CANDOR_TOKEN, if set)")
    .addOption(new Option("--roster <file>", "JSON or YAML that maps each name to its token").conflicts("tokenFile"))
    .option("--cert <file>", "serve wss:// with this certificate, in PEM")
    .option("--key <file>", "the certificate's private key, in PEM");
}

/** The flags of `addSettingOptions` among a command's parsed options. */
export function tuningOf(options: Tuning): Tuning {
  return Object.fromEntries(TUNING_KEYS.flatMap((key) => (options[key] === undefined ? [] : [[key, options[key]]])));
}
