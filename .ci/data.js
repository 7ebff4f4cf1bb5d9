// Tries other people's data files, which are not part of the project, where ../shared/data has them.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const FOLDER = "../shared/data";

/** θ_r, θ_s, then α and n of each branch, as SciPy's least squares finds them. */
const FITS = {
  "unsoda-1410-sand.csv": [0.06476, 0.3589, 0.04094, 9.4787, 0.06423, 6.0101],
  "unsoda-4920-silt-loam.csv": [0, 0.53042, 0.00658, 1.3967, 0.07506, 1.1725],
  "gilat-loam.csv": [0.08365, 0.44609, 0.01732, 2.393],
};

/** The options with which each file runs, and what the lab must ask for without them. */
const IMPORTS = [
  ["unsoda-1410-sand.csv", []],
  ["unsoda-4920-silt-loam.csv", []],
  ["gilat-loam.csv", ["--unit", "cm", "--ratio", "2"], /--unit: .*name one/],
  ["gilat-loam.xlsx", ["--unit", "cm", "--ratio", "2"], /--unit: .*name one/],
  ["SCAL_NORNE.INC", ["--ratio", "2"]],
  ["SPE9.DATA", ["--ratio", "2"]],
  ["SLEIPNER_ORG.DATA", ["--ratio", "2"]],
  ["SPE10_MODEL2.DATA", ["--entry-pressure", "1 psi", "--ratio", "2"], /set an entry pressure/],
];

const lab = (args, input) =>
  spawnSync(process.execPath, ["dist/node/cli.js", ...args], {
    input,
    encoding: "utf8",
    maxBuffer: Infinity,
  });

if (!existsSync(FOLDER)) {
  console.log(`There is no ${FOLDER}, so its files were not tried.`);
  process.exit(0);
}

for (const [file, expected] of Object.entries(FITS)) {
  const { thetaR, thetaS, drainage, imbibition } = JSON.parse(
    lab(["fit", `${FOLDER}/${file}`, "--json"]).stdout,
  );
  const found = [thetaR, thetaS, drainage.alpha, drainage.n, imbibition?.alpha, imbibition?.n];
  expected.forEach((value, n) =>
    assert(Math.abs(found[n] - value) <= 0.005 * value, `${file}: ${found[n]} for ${value}`),
  );
}

for (const [file, options, question] of IMPORTS) {
  if (question) assert.match(lab(["import", `${FOLDER}/${file}`]).stderr, question);
  const { status, stderr } = lab(["run", "-"], lab(["import", `${FOLDER}/${file}`, ...options]).stdout);
  assert.equal(status, 0, stderr);
  assert.match(stderr, /Case [AB]: .* from this prediction/);
  console.log(`${file}: ${/Case .*/.exec(stderr)}`);
}

/** The most that each column deck may lie from Flow's own profile, which test/fixtures holds on |x| < 15. */
for (const [name, most] of Object.entries({ "two-rocks": 0.1, trapping: 0.06 })) {
  const rowsOf = (csv) =>
    csv
      .trim()
      .split("\n")
      .slice(1)
      .map((row) => row.split(",").map(Number));
  const ours = rowsOf(lab(["run", "-"], lab(["import", `${FOLDER}/cases/${name}.DATA`]).stdout).stdout);
  const theirs = rowsOf(readFileSync(`test/fixtures/flow-${name}-t20.csv`, "utf8"));
  const ourS = (x) => ours[Math.floor(((x + 20) / 40) * ours.length)][2];
  const distance = (30 / theirs.length) * theirs.reduce((sum, [x, S]) => sum + Math.abs(S - ourS(x)), 0);
  assert(distance < most, `${name}.DATA is ${distance} from Flow`);
  console.log(`${name}.DATA: ${distance.toFixed(3)} from Flow`);
}

const HYDRUS = `${FOLDER}/cases/hydrus`;
const tableOf = (csv) => {
  const [header, ...rows] = csv
    .trim()
    .split("\n")
    .map((row) => row.split(","));
  return rows.map((row) =>
    Object.fromEntries(header.map((name, n) => [name.replace(/_.*/, ""), Number(row[n])])),
  );
};
const runOf = (project, ...options) =>
  tableOf(lab(["run", "-", ...options], lab(["import", project]).stdout).stdout);

for (const name of ["rain-on-loam", "layered-storm", "water-table"]) {
  const ours = runOf(`${HYDRUS}/${name}`);
  const gaps = tableOf(readFileSync(`${HYDRUS}/${name}/expected.csv`, "utf8")).map(
    ({ time, depth, theta }) => {
      const cells = ours.filter(({ t }) => t === time);
      const at = Math.min(Math.max((depth / 100) * cells.length - 0.5, 0), cells.length - 1);
      const [above, below] = [Math.floor, Math.ceil].map((whole) => cells[whole(at)].theta);
      return Math.abs(above + (at % 1) * (below - above) - theta);
    },
  );
  const mean = gaps.reduce((sum, gap) => sum + gap) / gaps.length;
  assert(mean < 1e-3, `${name} is ${mean} from HYDRUS`);
  console.log(`${name}: θ is ${mean.toExponential(1)} from HYDRUS`);
}

/** From HYDRUS-1D 4.08, to three digits or more. */
const BALANCES = [
  ...["control", "no-version", "version-3", "version-5", "profile-no-version"].map((name) => [
    name,
    "storage",
    20.7,
  ]),
  ["kodtop0-rsoil0", "storage", 16.7],
  ["porous-plate", "outflow", 0.972],
  ["wlayer-plain-flux", "storage", 27.9],
];
for (const [name, key, theirs] of BALANCES) {
  const ours = runOf(`${HYDRUS}/forms/${name}`, "--balance").at(-1)[key];
  assert(Math.abs(ours / theirs - 1) < 5e-3, `${name} has a ${key} of ${ours}, not ${theirs}`);
}

for (const name of ["DRAINAGE", "HORINFDR", "MULTSTEP", "UPINFIL"])
  assert(runOf(`${FOLDER}/experiments/${name}`).length > 0, `${name} does not run`);

for (const file of [
  "z-up.csv",
  "x-up.csv",
  "upper-half.dat",
  "xyz-along-y.csv",
  "point.tec",
  "value-first.txt",
]) {
  const { status } = lab([
    "verify",
    `${FOLDER}/cases/results/column.json`,
    `${FOLDER}/cases/results/${file}`,
    "--tolerance",
    "3e-4",
  ]);
  assert.equal(status, 0, `${file} is misread`);
}
console.log("HYDRUS's projects and other solvers' tables are read");

/** HYDRUS's own root mean square misfits, by the first word of a series' name. */
const MISFITS = { DRAINAGE: { θ: 0.0141 }, MULTSTEP: { outflow: 0.0098, head: 8.1 } };
for (const [name, theirs] of Object.entries(MISFITS)) {
  const { series } = JSON.parse(lab(["calibrate", `${FOLDER}/experiments/${name}`, "--json"]).stdout);
  for (const [quantity, most] of Object.entries(theirs)) {
    const own = series.filter((each) => each.name.startsWith(quantity));
    const sum = (term) => own.reduce((total, each) => total + term(each), 0);
    const ours = Math.sqrt(sum(({ count, rmse }) => count * rmse ** 2) / sum(({ count }) => count));
    assert(ours < 1.1 * most, `${name} misses its ${quantity} by ${ours}`);
    console.log(`${name}: its ${quantity} is fitted to ${ours.toPrecision(3)}, and by HYDRUS to ${most}`);
  }
}
