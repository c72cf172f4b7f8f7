// The page that ksp-match writes.

import assert from "node:assert/strict";
import { test } from "node:test";
import { fileUrl, importGraph, open, run, save } from "./harness.js";
import { MARKUP_NAME, town } from "./maps.js";

const car = importGraph("car", save("town.osm", town.osm()));
const along = (trip, row) =>
  [0.5, 1.5, 2.5, 3.5].map((column, i) => `${trip},${20 * i},${town.text(row, column)}`);
const traces = save(
  "traces.csv",
  ["trip,time,lat,lon", ...along("main", 2), ...along("side", 4), ""].join("\n"),
);

test("traces are listed and drawn, and the chosen one shows its fixes", async (t) => {
  run("match", [car, traces, "-o", "matches.html"]);
  const url = fileUrl("matches.html");
  const tab = await open(t, url, { offline: true });
  const { page } = tab;
  assert.deepEqual((await tab.texts(".streets")).sort(), [MARKUP_NAME, "Row 4"]);

  await tab.click(town.at(4, 2));
  assert.deepEqual(await tab.texts(".route[aria-pressed=true] .figure"), ["side"]);
  assert.equal((await tab.address()).get("trace"), "2");
  await page.mouse.move(...(await tab.pixel(town.at(4, 1.5))));
  assert.match(await page.innerText(".leaflet-tooltip"), /^Fix 1: 0(\.\d)? m from the route/);
  assert.deepEqual(await tab.download("GPX"), {
    name: "matches.gpx",
    text: run("match", [car, traces, "--format", "gpx"]).stdout,
  });
  assert.deepEqual(tab.requests, [url]);
});

test("a stray fix at 0,0 leaves the route in view, and the other traces turn grey", async (t) => {
  const rows = [...along("main", 2), ...along("side", 4), "side,80,0,0"];
  run("match", [car, save("stray.csv", ["trip,time,lat,lon", ...rows, ""].join("\n")), "-o", "stray.html"]);
  const tab = await open(t, `${fileUrl("stray.html")}#trace=2`);
  const { zoom, lat } = await tab.view();
  assert.ok(zoom > 14 && Math.abs(lat - town.at(4, 2)[0]) < 0.001);
  const colours = await tab.page.evaluate(() => {
    const lines = [];
    window.leafletMap.eachLayer((layer) => layer.listens("click") && lines.push(layer.options.color));
    return lines;
  });
  assert.deepEqual(colours.slice(0, 2), ["#b4bcc8", "#d9480f"]);
});
