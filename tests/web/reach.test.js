// The page that ksp-reach writes.

import assert from "node:assert/strict";
import { test } from "node:test";
import { fileUrl, importGraph, open, run, save } from "./harness.js";
import { town } from "./maps.js";

test("reach has an area for each limit, and asks for nothing", async (t) => {
  const query = [
    importGraph("car", save("town.osm", town.osm())),
    `--from=${town.text(2, 2)}`,
    "--minutes=0.3,1",
  ];
  run("reach", [...query, "-o", "reach.html"]);
  const tab = await open(t, fileUrl("reach.html"), { offline: true });
  assert.deepEqual(await tab.texts(".ranked"), ["Within 0.3 min", "Within 1 min"]);
  assert.equal(await tab.page.locator(".reached-area").count(), 2);
  const { text } = await tab.download("GeoJSON");
  assert.deepEqual(JSON.parse(text), JSON.parse(run("reach", [...query, "--format", "geojson"]).stdout));
  assert.deepEqual(tab.requests, [fileUrl("reach.html")]);
});
