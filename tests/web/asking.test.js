// What can be asked of the live page, on the sample town: names, kinds of routes, vehicles and directions.

import assert from "node:assert/strict";
import { test } from "node:test";
import { importGraph, open, run, save, serve } from "./harness.js";
import { sample, town } from "./maps.js";

const car = importGraph("car", sample("town.osm"));
const { url } = await serve(car);
const [start, end] = [
  [50.023, -15.045],
  [50.0157, -15.0157],
];
const trip = `${url}#from=${start}&to=${end}`;

/** The grid, with more tags on its main road, and a trip along that. */
async function alongMainRoad(tags, ...profiles) {
  const source = save("grid.osm", town.osm(tags));
  const server = await serve(
    ...profiles.map((name) => importGraph(`grid-${name}`, source, "--profile", name)),
  );
  return `${server.url}#from=${town.text(2, 0)}&to=${town.text(2, 5)}`;
}

test("a new page gives different routes and fits them; a link that names no kind, the shortest", async (t) => {
  const tab = await open(t, `${url}#map=13/50.02,-15.03`);
  await tab.click(start);
  await tab.page.getByText("place the destination").waitFor();
  await tab.change(() => tab.click(end));
  assert.match(await tab.page.innerText("#status"), /^3 different routes/);
  assert.equal((await tab.address()).get("diverse"), "true");
  assert.ok((await tab.view()).zoom > 14.5);

  await tab.change(() => tab.page.goto(trip));
  assert.match(await tab.page.innerText("#status"), /^The 3 best routes/);
  await tab.change(() => tab.page.getByLabel("Choice set").check());
  assert.match(await tab.page.innerText("#status"), /^A choice set of \d\d routes/);
  assert.equal((await tab.address()).get("choice_set"), "true");
  assert.equal(await tab.page.inputValue("#k"), "20");
});

test("swapped coordinates leave the town in view, and can be put right", async (t) => {
  const tab = await open(t, `${url}#from=${start.toReversed()}&to=${end}`);
  const { zoom, lat } = await tab.view();
  assert.ok(zoom > 13 && Math.abs(lat - 50.02) < 0.01);
  assert.equal(await tab.page.locator("[aria-invalid=true]").getAttribute("aria-label"), "Start");
  await tab.change(() => tab.page.getByText("Swap them").click());
  assert.equal((await tab.address()).get("from"), String(start));
  assert.equal(await tab.page.locator(".route").count(), 3);
  assert.ok(await tab.page.isHidden("#swapped"));
});

test("a field suggests names, and takes one as it is typed", async (t) => {
  const tab = await open(t, url);
  const { page } = tab;
  const field = page.getByRole("combobox", { name: "Start" });
  await field.fill("capst");
  const option = page.getByRole("option", { name: /Capstan Road/ });
  await option.waitFor();
  await field.press("ArrowDown");
  assert.equal(await field.getAttribute("aria-activedescendant"), await option.getAttribute("id"));
  await field.press("Enter");
  assert.equal(await field.getAttribute("aria-expanded"), "false");
  assert.match(await field.inputValue(), /^Capstan Road[^@]*$/);
  assert.deepEqual(await tab.texts(".pin"), ["A"]);

  await page.getByRole("combobox", { name: "Destination" }).fill("teal street");
  await tab.change(() => page.keyboard.press("Enter"));
  assert.equal((await tab.address()).get("to"), "teal street");
  assert.deepEqual((await tab.texts(".pin")).sort(), ["A", "B"]);

  await field.fill("harbours");
  await tab.change(() => page.getByRole("option", { name: /^Harbourside/ }).click());
  assert.match((await tab.address()).get("from"), /^Harbourside.* @50\.0225,-15\.015$/);
});

test("the chosen route has the engine's directions, and a step shows where it is", async (t) => {
  const tab = await open(t, trip);
  const args = [car, "--from", start, "--to", end, "--directions", "--format", "json"].map(String);
  const { directions } = JSON.parse(run("route", args).stdout).routes[1];
  await tab.page.locator(".route").nth(1).click();
  assert.deepEqual(
    await tab.texts(".step bdi"),
    directions.map(({ text }) => text),
  );
  await tab.page.locator(".step").nth(2).click();
  await tab.page.waitForFunction(
    ({ lat, lon }) => window.leafletMap.getCenter().distanceTo([lat, lon]) < 2,
    directions[2],
  );
  await tab.page.locator(".route").nth(1).click();
  assert.equal(await tab.page.locator(".step, .step-spot").count(), 0);
});

test("the vehicle and the departure change the routes, and are kept in the address", async (t) => {
  const rules = { name: "Main", maxheight: "3", "motor_vehicle:conditional": "no @ (Mo 08:00-09:00)" };
  const tab = await open(t, await alongMainRoad(rules, "car", "foot"));
  const { page } = tab;
  const best = () => page.locator(".route").first().innerText();
  assert.match(await best(), /Toll[^]*Rules that depend on the time: Main/);

  await page.getByText("Vehicle and time").click();
  await page.getByLabel("Height").fill("3.5");
  await tab.change(() => page.keyboard.press("Enter"));
  assert.doesNotMatch(await best(), /Main|Toll/);
  await tab.change(() => page.getByLabel("Foot").check());
  assert.deepEqual(await tab.texts("#warnings li"), []);

  await tab.change(() => page.getByLabel("Car", { exact: true }).check());
  assert.doesNotMatch(await best(), /Main/, "the height is kept");
  await page.getByLabel("Height").fill("");
  await tab.change(() => page.keyboard.press("Enter"));
  await tab.change(() => page.getByLabel("Hazardous goods").check());
  await tab.change(() => page.fill("#depart", "2026-12-21T08:30"));
  assert.doesNotMatch(await best(), /Main/);
  await page.reload();
  await tab.settled();
  assert.doesNotMatch(await best(), /Main/);
  assert.equal(await page.inputValue("#depart"), "2026-12-21T08:30");
  assert.ok(await page.getByLabel("Hazardous goods").isChecked());
});

test("a bike's cards say that the best is quieter, and arrows point the way", async (t) => {
  const tab = await open(t, `${await alongMainRoad({}, "bike")}&diverse=true&max_overlap=0.2`);
  const [best, ...others] = await tab.page.locator(".route").allInnerTexts();
  assert.match(best, /Not the quickest, but quieter/);
  assert.match(others.join(), /−\d[^]*Quicker, but the best is quieter/);

  const eastwards = async () => {
    const outline = await tab.page.getAttribute(".arrows", "d");
    const heads = [...outline.matchAll(/M(\d+) \d+L(\d+) \d+L(\d+)/g)];
    return heads.reduce((sum, [, left, tip, right]) => sum + 2 * tip - left - right, 0);
  };
  assert.ok((await eastwards()) > 0);
  await tab.change(() => tab.page.click("#reverse"));
  assert.ok((await eastwards()) < 0);
});
