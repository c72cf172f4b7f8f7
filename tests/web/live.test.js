// The page that ksp-serve serves.

import assert from "node:assert/strict";
import { test } from "node:test";
import { importGraph, open, run, save, serve } from "./harness.js";
import { BLOCK, island, MARKUP_NAME, town } from "./maps.js";

const source = save("town.osm", town.osm());
const car = importGraph("car", source);
const { url } = await serve(car, importGraph("foot", source, "--profile", "foot"));
const [start, end] = [town.text(2, 0), town.text(2, 5)];
const trip = `${url}#from=${start}&to=${end}`;

function assertNear(text, [lat, lon]) {
  const [foundLat, foundLon] = text.split(",").map(Number);
  assert.ok(Math.hypot(foundLat - lat, foundLon - lon) < BLOCK / 20, `${text} is not near ${lat},${lon}`);
}

test("it opens on the graph's own roads, with their credit", async (t) => {
  const tab = await open(t, url);
  assert.ok(await tab.hasRoadAt(town.at(3, 2.5)));
  assert.ok(!(await tab.hasRoadAt(town.at(3.5, 2.5))));
  await tab.page.waitForFunction(() => window.paintedNames.has("Row 4"));
  assert.match(await tab.page.innerText(".leaflet-control-attribution"), /© OpenStreetMap contributors/);
  assert.ok(!(await tab.page.isChecked("#osm-tiles")));
});

test("points are clicked, dragged, reversed and removed", async (t) => {
  const tab = await open(t, url);
  const { page } = tab;
  await tab.click(town.at(2, 0.5));
  await page.getByText("place the destination").waitFor();
  await tab.change(() => tab.click(town.at(2, 4.5)));
  assertNear((await tab.address()).get("from"), town.at(2, 0.5));
  assert.equal((await tab.texts(".streets"))[0], MARKUP_NAME);
  assert.equal(await page.locator("img").count(), 0);
  assert.ok(await page.isHidden("#crosshair"), "the crosshair is for the keyboard");

  await tab.change(() => page.click("#add-stop"));
  await tab.change(() => tab.click(town.at(4, 2.5)));
  assertNear((await tab.address()).get("via"), town.at(4, 2.5));
  assert.deepEqual((await tab.texts(".pin")).sort(), ["A", "B", "C"]);

  const before = await tab.texts(".figure");
  const [x, y] = await tab.pixel(town.at(2, 4.5));
  await page.mouse.move(x, y);
  await page.mouse.down();
  await tab.change(async () => page.mouse.move(...(await tab.pixel(town.at(1, 3.5))), { steps: 3 }));
  assert.notDeepEqual(await tab.texts(".figure"), before, "routes follow while the pin is held");
  await tab.settled();
  await tab.change(() => page.mouse.up());
  assertNear((await tab.address()).get("to"), town.at(1, 3.5));

  await tab.change(() => page.click("#reverse"));
  assertNear((await tab.address()).get("from"), town.at(1, 3.5));
  await tab.change(() => page.getByLabel("Remove stop 1").click());
  assert.deepEqual((await tab.address()).getAll("via"), []);
  await page.click("#clear");
  assert.equal(await page.locator(".route, .route-line, .pin").count(), 0);
});

test("the list gives the engine's figures, in the lines' colours", async (t) => {
  const tab = await open(t, `${trip}&k=10&metric=distance`);
  const args = [car, "--from", start, "--to", end, "-k", "10", "--metric", "distance", "--format", "json"];
  const [best, second] = JSON.parse(run("route", args).stdout).routes;
  const more = second.cost - best.cost;
  assert.equal((await tab.texts(".figure"))[0], `${Math.round(best.distance_m)} m`);
  assert.deepEqual((await tab.texts(".extra")).slice(0, 2), [
    "best",
    `+${Math.round(more)} m (${Math.round((100 * more) / best.cost)}%)`,
  ]);
  assert.equal(
    (await tab.texts(".relation"))[1],
    `${Math.round(100 * second.overlap)}% overlap · leaves the best once`,
  );
  const colours = (selector, property) =>
    tab.page
      .locator(selector)
      .evaluateAll((all, name) => all.map((one) => getComputedStyle(one)[name]), property);
  const listed = await colours("#routes .rank", "backgroundColor");
  assert.equal(new Set(listed).size, 10);
  assert.deepEqual((await colours(".route-line", "stroke")).reverse(), listed);
});

test("pointing at a route shows where it leaves the best", async (t) => {
  const tab = await open(t, `${trip}&avoid=ferry&metric=distance&k=2`);
  const { page } = tab;
  const { features } = JSON.parse((await tab.download("GeoJSON")).text);
  const line = features[1].geometry.coordinates.map(([lon, lat]) => [lat, lon]);
  const offMainRoad = ([lat]) => lat !== town.at(2, 0)[0];
  const forks = [line[line.findIndex(offMainRoad) - 1], line[line.findLastIndex(offMainRoad) + 1]];

  await page.locator(".route").nth(1).hover();
  assert.equal(await page.locator(".fork").count(), 2);
  for (const [i, fork] of forks.entries()) {
    const { x, y, width, height } = await page.locator(".fork").nth(i).boundingBox();
    const [forkX, forkY] = await tab.pixel(fork);
    assert.ok(Math.hypot(x + width / 2 - forkX, y + height / 2 - forkY) < 3);
  }
  await page.hover("h1");
  assert.equal(await page.locator(".fork").count(), 0);
  await page.mouse.move(...(await tab.pixel(line.find(offMainRoad))));
  assert.deepEqual(await tab.texts(".route.lit .rank"), ["2"]);
});

test("options reach the server and the address, which restores them", async (t) => {
  const tab = await open(t, trip);
  const { page } = tab;
  await tab.change(() => page.getByLabel("Tolls").check());
  assert.ok(!(await tab.texts(".streets")).join().includes(MARKUP_NAME));
  await tab.change(() => page.getByLabel("Tolls").uncheck());
  await tab.change(() => page.getByLabel("Ferries").check());
  await tab.change(() => page.fill("#k", "5").then(() => page.press("#k", "Enter")));
  assert.equal(await page.locator(".route").count(), 5);
  await tab.change(() => page.getByLabel("Foot").check());
  assert.match((await tab.texts(".figure"))[0], /^(9|1\d) min/);
  await tab.change(() => page.getByLabel("Distance").check());
  await tab.change(() => page.getByLabel("Different").check());
  await tab.change(() => page.fill("#max-overlap", "0.5"));
  const address = Object.fromEntries(await tab.address());
  const options = {
    profile: "foot",
    k: "5",
    diverse: "true",
    max_overlap: "0.5",
    metric: "distance",
    avoid: "ferry",
  };
  assert.deepEqual(address, { from: start, to: end, ...options, map: address.map });

  const again = await open(t, page.url());
  assert.deepEqual(await again.texts(".route"), await tab.texts(".route"));
  assert.deepEqual(await again.texts(":checked + span"), [
    "Foot",
    "Different",
    "Distance",
    "Ferries",
    "Depart at",
  ]);
  assert.equal(await again.page.innerText("#overlap-value"), "50% overlap");
  assert.equal((await again.address()).get("map"), address.map);

  await tab.change(() => page.goBack());
  assert.equal(await page.innerText("#overlap-value"), "70% overlap");
});

test("a drawn area closes its roads until it is removed", async (t) => {
  const tab = await open(t, trip);
  const { page } = tab;
  const [direct] = await tab.texts(".other-figure");
  await page.click("#draw-area");
  await tab.click(town.at(1.7, 2.3));
  await tab.click(town.at(2.3, 2.3));
  assert.ok(await page.isDisabled("#finish-area"));
  // On the best route's line, which must not swallow the click.
  await tab.click(town.at(2, 2.8));
  await tab.change(() => tab.click(town.at(1.7, 2.3)));
  assert.equal((await tab.address()).get("area").split(";").length, 3);
  assert.equal((await tab.address()).get("to"), end);
  const [detour] = await tab.texts(".other-figure");
  assert.deepEqual([direct, detour], ["837 m", "1.28 km"]);

  await page.reload();
  await tab.settled();
  assert.equal(await page.locator(".closed-area").count(), 1);
  assert.equal((await tab.texts(".other-figure"))[0], detour);
  await tab.change(() => page.getByLabel("Remove area 1").click());
  assert.equal((await tab.texts(".other-figure"))[0], direct);
});

test("downloads hold the routes that are listed", async (t) => {
  const tab = await open(t, `${trip}&k=4`);
  const geojson = await tab.download("GeoJSON");
  assert.equal(geojson.name, "routes.geojson");
  assert.deepEqual(
    JSON.parse(geojson.text).features.map(({ properties }) => properties.summary),
    await tab.texts(".streets"),
  );
  const text = run("route", [car, "--from", start, "--to", end, "-k", "4", "--format", "gpx"]).stdout;
  assert.deepEqual(await tab.download("GPX"), { name: "routes.gpx", text });
});

test("the keyboard alone does everything", async (t) => {
  const tab = await open(t, `${url}#diverse=false&map=15/${town.text(2, 4.5)}`);
  const { page } = tab;
  const { keyboard } = page;
  const tabTo = async (selector, key = "Tab") => {
    for (let i = 0; i < 40; i++) {
      await keyboard.press(key);
      if (await page.evaluate((wanted) => document.activeElement.matches(wanted), selector)) return;
    }
    assert.fail(`${key} does not reach ${selector}`);
  };
  const pan = async (key) => {
    const before = page.url();
    await keyboard.press(key);
    await page.waitForFunction((old) => location.href !== old, before);
  };

  await tabTo("[aria-label=Start]");
  await keyboard.type(town.at(2, 0).join(" "));
  await tabTo("#map");
  assert.ok(await page.isVisible("#crosshair"));
  await tab.change(() => keyboard.press("Enter"));
  assertNear((await tab.address()).get("to"), town.at(2, 4.5));

  await tabTo(".pin[title^=Destination]");
  await tab.change(() => keyboard.press("ArrowRight"));
  assert.ok(Number((await tab.address()).get("to").split(",")[1]) > town.at(2, 4.55)[1]);

  await tabTo("[name=metric]", "Shift+Tab");
  await tab.change(() => keyboard.press("ArrowRight"));
  assert.equal((await tab.address()).get("metric"), "distance");

  await tabTo("#draw-area");
  await keyboard.press("Enter");
  await keyboard.press("Escape");
  assert.ok(await page.isHidden("#drawing"));
  await keyboard.press("Enter");
  for (const key of ["ArrowUp", "ArrowLeft", "ArrowUp"]) {
    await pan(key);
    await keyboard.press("Enter");
  }
  await tab.change(() => keyboard.press("Enter"));
  assert.equal((await tab.address()).get("area").split(";").length, 3);

  await tabTo(".route");
  await keyboard.press("ArrowDown");
  assert.deepEqual(await tab.texts(".route.lit .rank"), ["2"]);
  await keyboard.press("Enter");
  await page.reload();
  await tab.settled();
  assert.deepEqual(await tab.texts(".route[aria-pressed=true] .rank"), ["2"]);
});

test("it fits a phone, and works by touch", async (t) => {
  const tab = await open(t, url, { viewport: { width: 320, height: 640 }, isMobile: true, hasTouch: true });
  const { page } = tab;
  await page.touchscreen.tap(...(await tab.pixel(town.at(2, 0.5))));
  await page.getByText("place the destination").waitFor();
  await tab.change(async () => page.touchscreen.tap(...(await tab.pixel(town.at(2, 4.5)))));
  assert.ok(await page.isHidden("#crosshair"));
  await page.tap("#settings > summary");
  await tab.change(() => page.getByLabel("Shortest").tap());
  assert.deepEqual(await page.locator("#map").boundingBox(), { x: 0, y: 0, width: 320, height: 320 });
  const widths = await page.locator("html, #panel").evaluateAll((all) => all.map((one) => one.scrollWidth));
  assert.deepEqual(widths, [320, 320]);
  await page.locator(".route").first().tap();
  assert.equal((await tab.address()).get("route"), "1");
});

test("errors appear in words, and go once mended", async (t) => {
  const tab = await open(t, trip);
  for (const [address, words] of [
    [`from=0,0&to=${end}`, /road/],
    [`from=<b>here</b>&to=${end}`, /<b>here<\/b>/],
    [`from=${start}&to=${end}&k=lots`, /lots/],
    [`from=${start}&to=${end}&profile=boat`, /boat/],
    [`from=${start}&to=${end}&area=1,2;3`, /three corners/],
  ]) {
    await tab.page.goto(`${url}#${address}`);
    await tab.page.getByRole("alert").filter({ hasText: words }).waitFor();
    assert.equal(await tab.page.locator(".route, .route-line").count(), 0);
  }
  await tab.change(() => tab.page.getByLabel("Remove area 1").click());
  assert.ok(await tab.page.isHidden("#error"));
});

test("it works across 180°, and says when the server has gone", async (t) => {
  const server = await serve(importGraph("island", save("island.osm", island.osm())));
  const tab = await open(t, server.url);
  for (const column of [0.5, 2.4, 2.6, 4.5])
    assert.ok(await tab.hasRoadAt(island.at(3, column)), `at ${column}`);
  await tab.click(island.at(2, 4.5));
  await tab.page.getByText("place the destination").waitFor();
  await tab.change(() => tab.click(island.at(2, 0.5)));
  assertNear((await tab.address()).get("from"), island.at(2, 4.5));
  const line = await tab.page.locator(".route-line").last().boundingBox();
  const [[west], [east]] = [await tab.pixel(island.at(2, 0.5)), await tab.pixel(island.at(2, 4.5))];
  assert.ok(Math.abs(line.x - west) < 15 && Math.abs(line.x + line.width - east) < 15);

  await tab.page.click("#draw-area");
  for (const corner of [island.at(1.7, 2.2), island.at(2.3, 2.2), island.at(2, 2.8)]) await tab.click(corner);
  await tab.change(() => tab.page.click("#finish-area"));
  assert.equal((await tab.texts(".other-figure"))[0], "1.30 km");

  await server.stop();
  await tab.page.click("#reverse");
  await tab.page.getByText("The server does not answer").waitFor();
});

test("a plain graph has a map if it has coordinates, and words if not", async (t) => {
  const arcs = save("grid.gr", town.arcs());
  const placed = importGraph("placed", arcs, "--coordinates", save("points.co", town.coordinates()));
  const server = await serve(placed, importGraph("bare", arcs));
  const tab = await open(t, `${server.url}#from=${start}&to=${end}`);
  assert.deepEqual(await tab.texts(".figure"), ["Cost 50", "Cost 70", "Cost 70"]);
  assert.ok(await tab.hasRoadAt(town.at(3, 2.5)));
  assert.ok(await tab.page.getByLabel("Tolls").isHidden());
  assert.doesNotMatch(await tab.page.innerText(".leaflet-control-attribution"), /OpenStreetMap/);
  await tab.page.getByLabel("Bare").check();
  await tab.page.getByText("This graph has no coordinates").waitFor();
});
