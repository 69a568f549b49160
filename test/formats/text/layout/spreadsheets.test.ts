/** Law 5 for the hints on numbers and times, and what must hold after the sample. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseTable } from "../../../../src/api/read.js";
import { workDone } from "../../../../src/formats/text/layout/lines/budget.js";
import { seededRandom } from "../../../support/random.js";
import { runs, SEED } from "../../../support/seed.js";

function outcomeOf(text, options) {
  try {
    const table = parseTable(text, { ...options, hintsAs: "flags" });
    return { table, said: table.warnings.map(({ message }) => message).join("\n") };
  } catch (error) {
    return { said: `${error.message}\n${error.hint}` };
  }
}

const LOCALES = [
  ["en-US", ",", ","],
  ["de-DE", ";", "."],
  ["fr-FR", ";", " "],
  ["de-CH", ";", "'"],
];

test("numbers as a spreadsheet saves them are read right, or the option that is named reads them", () => {
  const numbers = fc.array(fc.integer({ min: -99_999_999, max: 99_999_999 }), { minLength: 2, maxLength: 5 });
  fc.assert(
    fc.property(
      fc.constantFrom(...LOCALES),
      numbers,
      fc.constantFrom(0, 2),
      ([locale, separator, thousands], some, decimals) => {
        const values = [...some, 1200 * 10 ** decimals, 250].map((value) => value / 10 ** decimals);
        const spelled = (value) => value.toLocaleString(locale, { minimumFractionDigits: decimals }).replace("-", "−");
        const text = `site${separator}n\n${values.map((value) => `a${separator}"${spelled(value)}"\n`).join("")}`;
        expect([...parseTable(text, { thousands }).toColumns().n]).toEqual(values);
        const { table, said } = outcomeOf(text);
        if (table?.columns[1].type === "real" && said === "") expect([...table.toColumns().n]).toEqual(values);
      },
    ),
  );
});

test("each reading that is offered for unnamed parts of a time gives times, and one gives the right ones", () => {
  const random = seededRandom(SEED);
  for (let round = 0; round < runs(100); round++) {
    const start = Date.UTC(random.int(2001, 2030), random.int(0, 11), random.int(1, 26), random.int(0, 20));
    const times = Array.from({ length: 6 }, (_, row) => new Date(start + 3_600_000 * row));
    const order = random.pick(["Ymd", "dmY", "mdY", "ymd"]);
    const partsOf = (time) => ({
      Y: time.getUTCFullYear(),
      y: time.getUTCFullYear() % 100,
      m: time.getUTCMonth() + 1,
      d: time.getUTCDate(),
    });
    const rowOf = (time, row) =>
      [...[...order].map((code) => partsOf(time)[code]), time.getUTCHours(), 7 * row + 3, "1.5"].join(" ");
    const text = `${times.map(rowOf).join("\n")}\n`;
    const offered = [
      ...outcomeOf(text, { time: true, header: false }).said.matchAll(/--time-from (\S+) --time-format '([^']*)'/g),
    ];
    const readings = offered.map(
      ([, from, timeFormat]) =>
        parseTable(text, { header: false, timeFrom: from.split(","), timeFormat }).toColumns().time,
    );
    expect(readings, text).toContainEqual(times.map((time) => time.toISOString()));
  }
});

test.each([
  ["2024.10", "%Y.%m", "2024-10-01"],
  ["2024.1", "%Y.%m", "2024-01-01"],
  ["20210314T0651Z", "iso", "2021-03-14T06:51"],
  ["6/15/2024", "%m/%d/%Y %I:%M %p", "2024-06-15T00:00"],
])("%s under %s is %s", (cell, timeFormat, wanted) => {
  expect(parseTable(`t,x\n${cell},1\n`, { timeFrom: "t", timeFormat }).toColumns().time[0]).toContain(wanted);
});

test.each([
  [`id,x\n${"1001,1\n".repeat(300)}0042,2\n`, "leading zeros"],
  [`date,x\n${"2024-01-01,1.5\n".repeat(30_000)}Total,6\n`, "footer"],
  [`# missing data are -1\na b\n${"1 2.5\n".repeat(300)}2 -1\n`, "--missing"],
])("what comes after the sample is reported (%#)", (text, words) => expect(outcomeOf(text).said).toContain(words));

test.each([
  ["cp437", "°C µ Ç ß"],
  ["CP850", "°C µ Ç ß"],
])("%s is known", (encoding, wanted) => {
  const bytes = Buffer.from("a,b\n\xf8C \xe6 \x80 \xe1,1\n", "latin1");
  expect(parseTable(bytes, { encoding }).toColumns().a).toEqual([wanted]);
});

test("the guess's work on mixed records is bounded", () => {
  const random = seededRandom(SEED);
  const word = () =>
    random.pick(["A", "MET", "12", "1.50", "-3.250", "OF", "THE", "CHAIN:", ""]).padStart(random.int(1, 7));
  for (let round = 0; round < runs(5); round++) {
    const kinds = Array.from({ length: random.int(5, 40) }, (_, kind) => [`KIND${kind}`, random.int(2, 14)]);
    const records = Array.from({ length: 600 }, () => random.pick(kinds)).map(([key, count]) =>
      [key, ...Array.from({ length: count }, word)].join(" "),
    );
    const atoms = Array.from(
      { length: 1300 },
      (_, row) => `ATOM  ${String(row).padStart(5)}  CA  MET A   1      27.340  24.430   2.614  1.00  9.67           C`,
    );
    const before = workDone();
    outcomeOf([...records, ...atoms].map((line) => `${line.padEnd(80)}\n`).join(""));
    expect(workDone() - before).toBeGreaterThan(0);
    expect(workDone() - before).toBeLessThan(12e6);
  }
});

test("a choice inside the condition of a choice costs no more than one beside it", () => {
  const nested = Array.from({ length: 40 }).reduce((inner) => `if(${inner} > 0, x, 0)`, "x");
  expect([...parseTable("x\n2\n-1\n", { set: `y = ${nested}` }).toColumns().y]).toEqual([2, 0]);
});

test.each([
  [`a b c d\n${"1.5 2.5 3.5 4.5\n5.5 6.5\n".repeat(3)}`, "--format"],
  ["Date\t\tCH4\tb\n5/17/2001\t2.5\t-3000\n10/28/2001\t\t2.6\t-2900\n", "--separator blanks"],
])("nulls are not offered for the short rows of %j", (text, words) => {
  expect(outcomeOf(text).said).toContain(words);
  expect(outcomeOf(text).said).not.toContain("--short-rows");
});

const ROW = "DateTime,x\n2024-06-15 10:00,1\n";

test.each([
  [`# Time zone: UTC+1\n# Data are reported in UTC\n${ROW}`, "10:00", ""],
  [`# Time zone: UTC+1\n# To get times in UTC subtract one hour\n${ROW}`, "09:00", "also says"],
  [`# Times are in local standard time\n${ROW}`, "10:00", "the header says"],
  [ROW.replace("DateTime", "Timestamp (Europe/Berlin)"), "08:00", ""],
  ["DateTime,clock_offset\n2024-06-15 10:00,-00:30\n", "10:00", "is not used"],
  ["Date,Time,AMPM\n6/15/2024,10:00,p.m.\n", "10:00", "AM and PM"],
])("all that %j says of its time is used, or doubted", (text, clock, words) => {
  const { table, said } = outcomeOf(text, { time: true });
  expect([table.toColumns().time[0].slice(11, 16), said]).toEqual([clock, words && expect.stringContaining(words)]);
});

test("a comma between semicolons is doubted where it may part thousands", () => {
  expect(outcomeOf("site;n\na;1,200\nb;13,000\nc;250\n").said).toContain("reads it as 1200");
  expect(outcomeOf("site;n\na;1,234\nb;13,001\nc;250\n").said).toBe("");
});

test("a hint on a column's type or its nulls gives every value of a row that comes after the sample", () => {
  const late = fc.constantFrom("n/a", "BDL", "a17", "12d3", "<0.5", "0042", "1,200", "−2.5");
  fc.assert(
    fc.property(late, fc.integer({ min: 260, max: 400 }), (cell, count) => {
      const text = `id,x\n${"1,25\n".repeat(count)}2,"${cell}"\n`;
      const { table, said } = outcomeOf(text);
      if (table && said === "") return table.toColumns().x.at(-1) === -2.5;
      const [, flag, value] = /--(types|missing|thousands) '?([^\s;']+)/.exec(said);
      const options = {
        types: { types: { x: value.slice(2) } },
        missing: { missing: value },
        thousands: { thousands: value },
      }[flag];
      const followed = outcomeOf(text, options);
      const last = { types: cell, missing: null, thousands: 1200 }[flag];
      expect([followed.said, followed.table.toRecords().at(-1).x, Number(followed.table.toRecords()[0].x)]).toEqual([
        "",
        last,
        25,
      ]);
    }),
    { numRuns: runs(60) },
  );
});

const DAYS = "date,x\n2024-01-01,1\n2024-01-02,2\n2024-01-03,4\n";

test.each([
  [
    "a late point between semicolons",
    `a;b\n${"1;5\n".repeat(400)}2;1.200\n`,
    /:402: .*--thousands \. reads it as 1200/,
  ],
  ["a subtotal between rows", `${DAYS}Subtotal,7\n2024-02-01,4\n`, /:5: .*subtotal/],
  ["a total with no label", `${DAYS},7\n`, /:5: .*--skip-footer 1/],
  ["years over what could be years", "id 2019 2020 2021\nA 1950 2001 1999\nB 2011 1980 2020\n", /rise as names might/],
])("%s is doubted", (_, text, doubt) => {
  expect(outcomeOf(text, { source: "t" }).said.replace(/line (\d+)[^:]*:/, ":$1:")).toMatch(doubt);
});

test("the pattern that is offered for a subtotal leaves it out, and keeps the names", () => {
  const text = `${DAYS}Subtotal,7\n2024-02-01,4\n`;
  const { table, said } = outcomeOf(text, { match: /--match '(.*?)'/.exec(outcomeOf(text).said)[1] });
  expect([table.toColumns().x, said]).toEqual([[1, 2, 4, 4], ""]);
});

test.each([
  ["a last row with no label that is no sum", `${DAYS},8\n`],
  ["a late point where other numbers have one", `a;b\n${"1.5;5\n".repeat(400)}2;1.200\n`],
])("%s is not", (_, text) => {
  expect(outcomeOf(text).said).toBe("");
});
