export { ClassFile, type Header, isClassFile, readClass } from "./class-file.js";
export { Classroom, termsOf } from "./classroom.js";
export { hostClass } from "./host-class.js";
export type { Lesson, Member, SeatResult } from "./lesson.js";
export { marketOf, type Offer, STORY_MARKETS } from "./markets.js";
export { type Choice, isUnattended, mechanismsOf, nextChoice, type Plan } from "./plan.js";
export { type ClassResult, classCsv, type Row, resultOf, type Standing } from "./summary.js";
