// The pages that ksp-flows and ksp-vital write.

import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { fileUrl, importGraph, open, run, save } from "./harness.js";
import { MARKUP_NAME, town } from "./maps.js";

const car = importGraph("car", save("town.osm", town.osm()));
const demand = save(
  "demand.csv",
  `from_lat,from_lon,to_lat,to_lon,demand\n${town.text(2, 0)},${town.text(2, 5)},120\n`,
);

function reportPage(tool, args) {
  run(tool, [car, ...args, "-o", `${tool}.html`]);
  return fileUrl(`${tool}.html`);
}

test("flows have a legend, a ranking and details on hover, and ask for nothing", async (t) => {
  const url = reportPage("flows", [demand, "-k", "1"]);
  const tab = await open(t, url, { offline: true });
  assert.deepEqual(await tab.texts("#legend li"), ["100", "50", "10"]);
  assert.deepEqual(await tab.texts(".ranked .amount"), ["120"], "a street is listed once");
  await tab.page.mouse.move(...(await tab.pixel(town.at(2, 2.5))));
  const details = await tab.page.innerText(".road-details");
  assert.ok(details.includes(MARKUP_NAME) && details.includes("Flow: 120"), details);
  assert.equal(await tab.page.evaluate(() => window.injected), undefined);
  assert.deepEqual(tab.requests, [url]);
});

test("vital roads can be drawn by each of their figures", async (t) => {
  const tab = await open(t, reportPage("vital", [demand]));
  assert.match(await tab.page.innerText("#legend"), /Extra time if closed/);
  await tab.page.getByLabel("Flow").check();
  assert.match(await tab.page.innerText("#legend"), /Flow on the best routes/);
  const { name, text } = await tab.download("GeoJSON");
  assert.equal(name, "vital.geojson");
  assert.deepEqual(JSON.parse(text), JSON.parse(run("vital", [car, demand, "--format", "geojson"]).stdout));
});

const bothWays = save(
  "both.csv",
  `from_lat,from_lon,to_lat,to_lon,demand
${town.text(2, 0)},${town.text(2, 5)},120
${town.text(2, 5)},${town.text(2, 0)},30
0,0,${town.text(2, 0)},1
`,
);

test("the list has the CSV's figures, and the details each direction's", async (t) => {
  const tab = await open(t, reportPage("flows", [bothWays, "-k", "1"]));
  assert.deepEqual(await tab.texts(".ranked .amount"), ["120"]);
  assert.match(await tab.page.innerText("#ending"), /one direction of one link/);
  await tab.page.mouse.move(...(await tab.pixel(town.at(2, 2.5))));
  assert.match(await tab.page.innerText(".road-details"), /Flow: 120[^]*Flow: 30/);
});

test("a study says what was closed, and has every warning of its command", async (t) => {
  const args = [bothWays, "--equilibrium", "--compare", "--avoid-way", "102,999"];
  const { stderr } = run("flows", [car, ...args, "-o", "study.html"]);
  const tab = await open(t, fileUrl("study.html"));
  assert.equal(await tab.page.title(), "The change in flows with congestion");
  const status = await tab.page.innerText("#status");
  assert.match(status, /With avoid-way 102, ?999[^]*Vehicle-hours: [^]*Over capacity: 0 links/);
  assert.ok(status.includes(`Closed: ${MARKUP_NAME}.`), status);
  const warned = stderr.split("\n").filter((line) => line.includes("warning: "));
  assert.ok(warned.length >= 2);
  assert.equal((await tab.texts("#warnings li")).length, warned.length);
});

test("opposite changes on one road do not cancel", async (t) => {
  const header = "from_lat,from_lon,to_lat,to_lon,demand";
  const back = save("back.csv", `${header}\n${town.text(2, 5)},${town.text(2, 0)},120\n`);
  run("flows", [car, demand, "-k", "1", "-o", "before.csv"]);
  const tab = await open(t, reportPage("flows", [back, "-k", "1", "--compare-with", "before.csv"]));
  assert.deepEqual((await tab.texts(".ranked .amount")).sort(), ["+120", "-120"]);
});

test("one trip's page has its ends, lists roads without a detour first, and keeps a detour in view", async (t) => {
  const [lat, lon] = town.at(2, -1);
  const lane = `<way id="900"><nd ref="900"/><nd ref="13"/><tag k="highway" v="residential"/></way>`;
  const source = town
    .osm()
    .replace("<way ", `<node id="900" lat="${lat}" lon="${lon}"/><way `)
    .replace("</osm>", `${lane}</osm>`);
  const graph = importGraph("lane", save("lane.osm", source));
  run("vital", [graph, "--from", town.text(2, -1), "--to", town.text(2, 5), "-o", "trip.html"]);
  const tab = await open(t, fileUrl("trip.html"));
  assert.deepEqual(await tab.texts(".pin"), ["A", "B"]);
  assert.equal((await tab.texts(".ranked .amount"))[0], "No detour");
  await tab.page.locator(".ranked").nth(1).click();
  await tab.page.mouse.move(1000, 5);
  await tab.page.locator("#geojson").focus();
  const [detour, map] = [
    await tab.page.locator(".detour").boundingBox(),
    await tab.page.locator("#map").boundingBox(),
  ];
  assert.ok(detour.y >= map.y && detour.y + detour.height <= map.y + map.height && detour.height > 50);
});

test("a page says when it and its download leave rows out", async (t) => {
  const file = new URL(reportPage("flows", [demand, "-k", "1"]));
  fs.writeFileSync(file, fs.readFileSync(file, "utf8").replace('"not_drawn":0', '"not_drawn":1234'));
  const tab = await open(t, file.href);
  assert.match(
    await tab.page.innerText("#ending"),
    /the download hold the first 5 rows, and leave out 1,234/,
  );
});
