import { readScenario } from "#scenarios";
import { integerProgramVcg } from "#studies/compare/best-allocation.js";

const [path, seconds] = process.argv.slice(2);
console.log(JSON.stringify(await integerProgramVcg(readScenario(path), { seconds: Number(seconds) })));
