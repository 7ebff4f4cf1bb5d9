import { covered, exactReadings, TRUTH } from "../experiments.ts";
import { figure, heading } from "./report.ts";

const EXPERIMENTS = 100;

export async function intervals() {
  heading(`${EXPERIMENTS} seeded synthetic experiments: how often the 95% interval holds the truth`);
  const exact = await exactReadings();
  const all = [];
  for (let seed = 0; seed < EXPERIMENTS; seed++) all.push(await covered(exact, seed));
  Object.keys(TRUTH).forEach((field, n) => figure(field, all.filter((own) => own[n]).length, "", [">=", 88]));
}
