import fc from "fast-check";
import { expect, test } from "vitest";
import { readLog } from "../../formats/measurements/table.ts";
import { buildModel } from "../../kernels/model/build.ts";
import { seeded } from "../scenarios.ts";
import { example, refusal } from "../support.ts";

// The scenario is in cm, minutes and cm of water.
const model = buildModel(example("rain-on-sand"));
const log = (text, options = {}) => readLog(text, "log.csv", { model, halfLength: 35, ...options });
const seriesOf = (text, options) => log(text, options).series;

const PROBES = [
  { name: "θ at 10 cm", quantity: "theta", t: [0, 30, 90], depths: [10, 10, 10], values: [0.11, 0.25, 0.2] },
  { name: "θ at 20 cm", quantity: "theta", t: [0, 90], depths: [20, 20], values: [0.12, 0.18] },
];
const wide = (header, [a, b, c], gap = "", join = ",") =>
  [header, [a, 0.11, 0.12], [b, 0.25, gap], [c, 0.2, 0.18]].map((row) => [row].flat().join(join)).join("\n");

test.each([
  ["long", "time (h),depth (m),theta\n0,0.1,0.11\n0,0.2,0.12\n0.5,0.1,0.25\n1.5,0.1,0.2\n1.5,0.2,0.18"],
  [
    "long, with heights and percent",
    "t [min],z [mm],VWC (%)\n0,-100,11\n,-200,12\n30,-100,25\n90,-100,20\n,-200,18",
  ],
  ["wide", wide("time (s),theta at 10 cm,theta at 20 cm", [0, 1800, 5400])],
  ["with short names", wide("time,VWC_10cm,VWC_0.2m", [0, 30, 90], "NAN")],
  ["with units before depths", wide("time,theta (m3/m3) 10 cm,theta (cm³/cm³) @ 20 cm", [0, 30, 90], -9999)],
  ["with depths alone", wide("time (min),10 cm,20 cm", [0, 30, 90])],
  [
    "with ISO dates",
    wide("timestamp,wc 10 cm,wc 20 cm", [
      "2024-02-28T23:30:00Z",
      "2024-02-29T00:00:00Z",
      "2024-02-29T02:00:00+01:00",
    ]),
  ],
  [
    "with the day first, in a column of its own",
    wide(
      "Date;Time;wc 10 cm;wc 20 cm",
      ["01.03.2024;23:00", "01.03.2024;23:30", "02.03.2024;00:30"],
      "",
      ";",
    ),
  ],
  [
    "with the month first",
    wide("Date Time,wc 10 cm,wc 20 cm", ["3/1/24 11:00 PM", "3/1/24 11:30 PM", "3/2/24 12:30 AM"]),
  ],
  [
    "with months by name",
    wide("date,wc 10 cm,wc 20 cm", ["31 May 2024 23:30", "01-Jun-2024 00:00", '"June 1, 2024 01:00"']),
  ],
  ["with a clock that passes midnight", wide("time,wc 10 cm,wc 20 cm", ["23:45:00", "00:15:00", "01:15:00"])],
  [
    "from a Campbell logger",
    [
      '"TOA5","Column","CR1000","1234"',
      '"TIMESTAMP","RECORD","BattV","VWC_10cm_Avg","VWC_20cm_Avg"',
      '"TS","RN","Volts","m^3/m^3","m^3/m^3"',
      '"","","Smp","Avg","Avg"',
      '"2024-03-01 10:00:00",0,12.6,0.11,0.12',
      '"2024-03-01 10:30:00",1,12.6,0.25,"NAN"',
      '"2024-03-01 11:30:00",2,12.5,0.2,0.18',
    ].join("\n"),
  ],
])("a log that is %s reads as the same probes", (_, text) => expect(seriesOf(text)).toEqual(PROBES));

test("any dates give the times between them", () => {
  const two = (n) => String(n).padStart(2, "0");
  const forms = [
    (d) => d.toJSON(),
    (d) =>
      `${d.getUTCDate()}.${d.getUTCMonth() + 1}.${d.getUTCFullYear()} ${d.getUTCHours()}:${two(d.getUTCMinutes())}`,
    (d) =>
      `"${two(d.getUTCMonth() + 1)}/${two(d.getUTCDate())}/${d.getUTCFullYear()}","${two(d.getUTCHours())}:${two(d.getUTCMinutes())}"`,
  ];
  fc.assert(
    fc.property(
      fc.integer({ min: 2e7, max: 3e7 }),
      fc.integer({ min: 1, max: 900 }),
      fc.nat(2),
      (first, step, form) => {
        const t = [0, 1, 2, 3, 4].map((n) => n * step);
        const rows = t.map((minutes) => `${forms[form](new Date(6e4 * (first + minutes)))},0.2`);
        expect(
          seriesOf([form === 2 ? "date,time,theta 5 cm" : "date,theta 5 cm", ...rows].join("\n"))[0].t,
        ).toEqual(t);
      },
    ),
    seeded(200),
  );
});

test("time counts from the start that is given, and earlier rows are left out", () => {
  const text = wide("date,wc 10 cm,wc 20 cm", ["2024-03-01 10:00", "2024-03-01 10:30", "2024-03-01 11:30"]);
  expect(seriesOf(text, { start: "2024-03-01 10:20" })[0].t).toEqual([10, 70]);
  expect(refusal(() => log(text, { start: "noon" }))).toMatch(/^start: /);
});

test("heads, suctions and volumes come in the scenario's units, and what is not read is listed", () => {
  const { series, read } = log(
    "time,suction 5 cm (kPa),h (m) at 15 cm,outflow (mm),Battery\n1,0.980665,-0.2,3,12\n2,0,0.1,5,12",
  );
  expect(series.map(({ name, values }) => [name, values.map((value) => +value.toFixed(9) + 0)])).toEqual([
    ["head at 5 cm", [-10, 0]],
    ["head at 15 cm", [-20, 10]],
    ["outflow", [0.3, 0.5]],
  ]);
  expect(read.at(-1)).toMatchObject({ source: "Battery", meaning: "nothing" });
});

test.each([
  "depth,theta (t = 0.5 h),theta (t = 1 h)\n5,0.3,0.2\n10,0.1,0.25\n15,0.1,0.1",
  "time,depth,theta\n30,5,0.3\n30,10,0.1\n30,15,0.1\n60,5,0.2\n60,10,0.25\n60,15,0.1",
])("profiles are a series for each time: %#", (text) =>
  expect(seriesOf(text)[1]).toEqual({
    name: "θ at t = 60 min",
    quantity: "theta",
    t: [60, 60, 60],
    depths: [5, 10, 15],
    values: [0.2, 0.25, 0.1],
  }),
);

test.each([
  ["time,theta\n1,0.2\n2,0.3", /does not say at what depth "theta"/],
  ["time,theta 1,theta 2\n1,0.2,0.2\n2,0.3,0.3", /numbers its columns 1, 2/],
  ["time,x,theta\n1,5,0.2\n2,5,0.3", /may not count down from the top/],
  ["time,outflow (ml)\n1,5\n2,6", /needs columns such as/],
  ["date,wc 5 cm\n2024-02-28 10:00,0.2\n2024-02-30 10:00,0.2", /line 3: "2024-02-30 10:00" is no date/],
  [
    `time,wc 5 cm,wc 9 cm\n${Array.from({ length: 100_001 }, (_, t) => `${t},0.2,0.2`).join("\n")}`,
    /limit of 200,000 readings/,
  ],
])("what it cannot know is asked: %#", (text, message) => expect(refusal(() => log(text))).toMatch(message));
