import { expect, test } from "vitest";
import { bidsIn, read, refusalOf } from "../testing/files.js";
import { workbookOf } from "../testing/workbooks.js";

const [EARLY, LATE] = ["02.03.2026 09:14:07", "02.03.2026 11:40:31"];
const notesOf = (content, options) => read("f.csv", content, options).notes.join("\n");
const doubtsOf = (content, options) => notesOf(content, { ...options, onSummary() {} });

test.each([
  ["ids", `Tid,Navn,Nr,Art,Law\n${EARLY},ada,410233,8,3\n${LATE},ben,418152,5,9`, '"Nr"'],
  ["ids beside approvals", "Elev,Nr,Art,Law\nada,4711,1,0\nben,4790,1,1", '"Nr"'],
  ["row numbers", "Schüler;Lfd. Nr.;Art;Law\nada;1;8;8\nben;2;5;9\ncy;3;7;4", '"Lfd. Nr."'],
  ["a tick box", "Elev,Art,Law,Bus\nada,8,3,1\nben,10,9,0\ncy,4,7,1", '"Bus"'],
  ["a tick box with an item's heading", "Elev,Art,Law,Art\nada,8,3,1\nben,10,9,0\ncy,4,7,1", "4"],
])("doubts a column of %s", (_, content, column) => {
  expect(notesOf(content)).toContain(`If it is none, pass --ignore ${column}.`);
  expect(doubtsOf(content, { ignore: [JSON.parse(column)] })).toBe("");
  expect(notesOf(content, { keep: [JSON.parse(column)] })).not.toContain("--ignore");
});

test.each([
  "Gast,Haus,Rad,Hut\nx,250000,300,15\ny,180000,450,25",
  "Gast,a,b,c\nx,1,0,1\ny,0,1,1\nz,1,1,0",
  "Gast,1,2,3,capacity\nx,10,20,30,1\ny,25,15,10,2",
])("has no doubt of round prices, approvals or numbered items (%#)", (content) => {
  expect(notesOf(content)).toBe("");
});

test("advice on ranks fits the ranks, and leaves out the columns beside them", () => {
  const content = "Kind,Alter,Stufe,a,b,c,Brüder\nx,11,4,1,3,2,0\ny,12,6,2,1,3,2\nz,11,5,3,2,1,1";
  const ignoring = '--ignore "Alter" --ignore "Stufe" --ignore "Brüder".';
  expect(notesOf(content)).toContain(`--weights 3,2,1 ${ignoring}`);
  expect(notesOf(content, { weights: [3, 2, 1] })).toContain(ignoring);
  expect(doubtsOf(content, { weights: [3, 2, 1], ignore: ["Alter", "Stufe", "Brüder"] })).toBe("");
  expect(notesOf("Gast,a,b,c,d\nx,1,,5,\ny,,2,,3\nz,4,,2,")).toContain("--weights 5,4,3,2,1.");
});

test("choices that were left out beside numbers are pointed out", () => {
  const content = `Tid,Navn,Klasse,Nr,Ønske 1,Ønske 2\n${EARLY},ada,7,41,Art,Law\n${LATE},ben,8,35,Law,Zoo`;
  expect(notesOf(content)).toContain("pass --shape choices --weights 2,1.");
  expect(bidsIn("f.csv", content, { shape: "choices", weights: [2, 1] }).ben).toEqual({ Law: 2, Zoo: 1 });
});

test("choices under one heading are advised the weights of ranks", () => {
  const refusal = refusalOf("f.csv", "Kim,Tercih,Tercih\nada,Art,Law\nben,Law,Zoo");
  expect(refusal).toContain("pass --weights 2,1.");
  expect(refusal).not.toContain("Art=");
});

test("a workbook with mostly blank columns may hold colours", () => {
  const rows = [
    ["Lärare", "Timmar", "Mån", "Tis"],
    ["ada", 12],
    ["ben", 8],
  ];
  expect(read("b.xlsx", workbookOf({ Bids: rows })).notes).toEqual([expect.stringContaining("colours are not read")]);
});

test("a header of mostly numbers may be bids", () => {
  expect(notesOf("Novák;7,5;3;x;9\nČerná;20;8,5;6;10")).toContain("pass --header-row 0");
});

test.each(["03/09/2026 8.12.44", "3. 9. 2026 8:12:44", "2026.09.03. 8:12:44"])("%s is a timestamp", (time) => {
  expect(bidsIn("f.csv", `Ora,Nome,Art,Mensa\n${time},ada,8,TRUE`)).toEqual({ ada: { Art: 8 } });
});

test("a form that has only names and lists keeps its names", () => {
  const content = `Tid,Navn,Ma,On\n${EARLY},ada,early;late,late\n${LATE},ben,late,early;late`;
  expect(Object.keys(bidsIn("f.csv", content, { shape: "lists" }))).toEqual(["ada", "ben"]);
});

test.each([
  "Relecteur;Article;Préférence\nada;12;20\nada;15;-100\nben;12;5\nben;15;15",
  "Lfd. Nr.;Gutachter;Beitrag;Punkte\n1;ada;12;20\n2;ada;15;0\n3;ben;12;5\n4;ben;15;15",
])("names and ids that recur are a list of bids (%#)", (content) => {
  expect(bidsIn("f.csv", content)).toEqual({ ada: { 12: 20 }, ben: { 12: 5, 15: 15 } });
});

test("names that recur beside one column of numbers and several of marks bid on bundles", () => {
  const content = "Postor;Oferta;A;B\nada;30;1;0\nada;70;1;1\nben;45;0;1";
  expect(refusalOf("f.csv", content)).toMatch(/duplicate name.*--shape bids.*--shape bundles/);
  expect(bidsIn("f.csv", content, { shape: "bundles" })).toEqual({ ada: ["A: 30", "A+B: 70"], ben: ["B: 45"] });
  expect(bidsIn("f.csv", `${content}\nben;50;1;1`).ben).toEqual(["B: 45", "A+B: 50"]);
});
