import { readScenario } from "#scenarios";
import { integerProgramVcg } from "./integer-program-vcg.js";

const [path, seconds] = process.argv.slice(2);
console.log(JSON.stringify(await integerProgramVcg(readScenario(path), { seconds: Number(seconds) })));
