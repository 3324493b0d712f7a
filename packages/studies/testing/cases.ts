import { readScenario } from "#scenarios";
import { casePath } from "../../../test/helpers/candor.js";

export const caseNamed = (name) => readScenario(casePath(name));
