import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { getField } from "../../kernels/scenario/edit.ts";
import { field, linkTo, newTabs, openFile, press, quick, sessionOf, storedTitles, type } from "./page.ts";

// A model of the page's state: for each tab a history of what was typed and opened, and one talk for the browser.
// After each random action, what is shown, what runs and what is stored must all be what the model says.

const START = { name: quick().name, law: "play", data: null, view: "talk" };
const LOAM = readFileSync("test/fixtures/data/loam.csv");

class Tab {
  entries = [{ ...START }];
  at = 0;
  refused = {};

  constructor(page) {
    this.page = page;
  }

  get now() {
    return this.entries[this.at];
  }

  /** `talk` is the edit of the talk that led to an entry, as [before, after]. */
  push(changes, talk) {
    this.entries.splice(++this.at, Infinity, { ...this.entries[this.at - 1], ...changes, talk });
  }

  async show(view) {
    if (this.now.view === view) return;
    await press(this.page, view[0].toUpperCase() + view.slice(1));
    this.push({ view });
  }
}

const unfoldAll = (page) =>
  page.locator("aside details").evaluateAll((folds) => folds.forEach((fold) => (fold.open = true)));
const FIELDS = { gravity: "flow.gravity", trapping: "flux.trapping" };

/** Each takes the tab, the browser's talk, and a number from 1 to 9. */
const ACTIONS = {
  async type(tab, _, n) {
    const key = n % 2 ? "gravity" : "trapping";
    const value = key === "gravity" ? 0.5 + n / 20 : n / 100;
    // Edits of one field in quick succession are one step of undo, so an edit of the view comes between.
    await tab.show(tab.now.view === "talk" ? "data" : "talk");
    await type(tab.page, FIELDS[key], String(value));
    Reflect.deleteProperty(tab.refused, key);
    if (tab.now[key] !== value) tab.push({ [key]: value });
  },
  async mistype(tab, _, n) {
    const key = n % 2 ? "gravity" : "trapping";
    await type(tab.page, FIELDS[key], (tab.refused[key] = n > 4 ? `${n}` : `x${n}`));
  },
  async chooseLaw(tab, _, n) {
    const law = ["none", "play", "killough"][n % 3];
    if (law === tab.now.law) return;
    await tab.show(tab.now.view === "talk" ? "data" : "talk");
    await field(tab.page, "capillary.hysteresis").selectOption(law);
    tab.push({ law });
  },
  async importTable(tab, _, n) {
    await tab.show("data");
    const before = tab.page.url();
    await openFile(tab.page, `loam-${n}.csv`, LOAM);
    await expect.poll(() => tab.page.url()).not.toBe(before);
    tab.refused = {};
    tab.push({
      name: `loam-${n}.csv`,
      data: `loam-${n}.csv`,
      law: "play",
      gravity: undefined,
      trapping: undefined,
      K: undefined,
    });
  },
  async answer(tab, _, n) {
    if (!tab.now.data || tab.now.K === n) return;
    await tab.show("data");
    await type(tab.page, "import-permeability", String(n));
    tab.refused = {};
    tab.push({ K: n });
  },
  async editTalk(tab, browser, n) {
    await tab.show("talk");
    const before = browser.talk;
    if (before && before.length > 1 && n > 5) {
      await press(tab.page, "Remove, step 1");
      browser.talk = before.slice(1);
    } else {
      await press(tab.page, before ? "Add the current scenario" : "New talk");
      browser.talk = [...(before ?? []), tab.now.name];
    }
    tab.push({}, [before, browser.talk]);
  },
  async back(tab, browser) {
    if (tab.at === 0) return;
    const [before, after] = tab.entries[tab.at--].talk ?? [browser.talk, browser.talk];
    await tab.page.goBack();
    // An edit is undone only if the other tab has left the talk as that edit made it.
    if (String(after) === String(browser.talk)) browser.talk = before;
    tab.refused = {};
  },
  async forward(tab, browser) {
    if (tab.at === tab.entries.length - 1) return;
    const [before, after] = tab.entries[++tab.at].talk ?? [browser.talk, browser.talk];
    await tab.page.goForward();
    if (String(before) === String(browser.talk)) browser.talk = after;
    tab.refused = {};
  },
  async reload(tab) {
    await tab.page.reload();
    await field(tab.page, "example").waitFor();
    await unfoldAll(tab.page);
    tab.refused = {};
  },
  toggleTheme: (tab) => tab.page.getByRole("button", { name: /^(Dark|Light)$/ }).click(),
};

const factsOf = (scenario) => ({
  name: scenario.name,
  law: scenario.capillary.hysteresis,
  K: Number.parseFloat(scenario.physical?.conductivity),
  ...Object.fromEntries(Object.entries(FIELDS).map(([key, path]) => [key, getField(scenario, path)])),
});

async function observe({ page }) {
  const values = (selector) => page.locator(selector).evaluateAll((all) => all.map(({ value }) => value));
  const titles = await values(".steps li > input");
  return {
    fields: await Promise.all(Object.values(FIELDS).map((id) => field(page, id).inputValue())),
    law: await field(page, "capillary.hysteresis").inputValue(),
    errors: await page.locator("aside .error").count(),
    card: await page.locator(".import h2").allTextContents(),
    talk: titles.length === 13 ? "the tour" : titles,
    runs: factsOf(JSON.parse(await field(page, "json").inputValue())),
    address: factsOf(sessionOf(page).scenario),
    leaked: sessionOf(page).talk,
    stored: await storedTitles(page),
  };
}

function expected({ now, refused }, { talk }) {
  const { name, law, gravity, trapping, data, view } = now;
  const facts = { name, law, gravity, trapping, K: data ? (now.K ?? 100) : NaN };
  return {
    fields: Object.keys(FIELDS).map((key) => refused[key] ?? String(now[key] ?? "")),
    law,
    errors: Object.keys(refused).length,
    card: data && view === "data" ? [data] : [],
    talk: view === "talk" ? (talk ?? "the tour") : [],
    runs: facts,
    address: facts,
    leaked: undefined,
    stored: talk,
  };
}

const moves = fc.record({
  action: fc.constantFrom(...Object.keys(ACTIONS), "back", "back", "editTalk"),
  tab: fc.constantFrom(0, 0, 1),
  n: fc.integer({ min: 1, max: 9 }),
});

test.each([1, 2])(
  "after each random action of seed %d, the page, the run and the stores agree",
  async (seed) => {
    const openTab = await newTabs();
    const tabs = [];
    while (tabs.length < 2) {
      tabs.push(new Tab(await openTab(linkTo({ view: "talk" }))));
      await unfoldAll(tabs.at(-1).page);
    }
    const browser = { talk: undefined };
    const done = [];
    for (const { action, tab, n } of fc.sample(moves, { seed, numRuns: 40, unbiased: true })) {
      done.push(`${action}(${n}) in tab ${tab}`);
      await ACTIONS[action](tabs[tab], browser, n);
      for (const each of tabs)
        await expect
          .poll(() => observe(each), { message: done.join(", "), timeout: 20_000 })
          .toEqual(expected(each, browser));
    }
  },
);
