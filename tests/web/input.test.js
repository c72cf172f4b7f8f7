// The live page loses nothing that is typed, moves only the point that is meant, and says what is wrong.

import assert from "node:assert/strict";
import { test } from "node:test";
import { importGraph, open, save, serve } from "./harness.js";
import { BLOCK, town } from "./maps.js";

const rules = { name: "Main", maxweight: "10", "motor_vehicle:conditional": "no @ (Mo 08:00-09:00)" };
const car = importGraph("car", save("town.osm", town.osm(rules)));
const { url } = await serve(car, "--vehicle", "tanker=car,weight=20");
const [start, end] = [town.text(2, 0), town.text(2, 5)];
const trip = `${url}#from=${start}&to=${end}`;
const best = (tab) => tab.page.locator(".route").first().innerText();

/** Opens the page with its timers in hand, so that a test can see that a click set none. */
async function openWithClock(t, address) {
  const tab = await open(t, address);
  await tab.page.clock.install();
  return tab;
}

test("a stop that is grabbed off its centre and moved at once keeps up, and moves alone", async (t) => {
  const tab = await openWithClock(t, `${trip}&via=${town.text(4, 2)}`);
  const { mouse, clock } = tab.page;
  const [[x, y], [toX, toY]] = [await tab.pixel(town.at(4, 2)), await tab.pixel(town.at(3, 3))];
  await mouse.move(x + 9, y);
  await mouse.down();
  await tab.change(() => mouse.move(toX + 9, toY));
  await tab.change(() => mouse.up());
  await clock.runFor(1000);
  const address = await tab.address();
  const [lat, lon] = address.get("via").split(",").map(Number);
  assert.ok(Math.hypot(lat - town.at(3, 3)[0], lon - town.at(3, 3)[1]) < BLOCK / 50);
  assert.equal(address.get("to"), end);
});

test("a click that leaves a field moves no point, and the next one does", async (t) => {
  const tab = await openWithClock(t, trip);
  await tab.page.fill("#k", "2");
  await tab.change(() => tab.click(town.at(3.5, 1.5)));
  await tab.page.clock.runFor(1000);
  assert.equal((await tab.address()).get("to"), end);
  await tab.change(() => tab.click(town.at(3.5, 2.5)));
  assert.notEqual((await tab.address()).get("to"), end);
});

test("a stop in a closed area is on the card, with its cause", async (t) => {
  const corners = [town.text(2.5, 0.5), town.text(2.5, 3.5), town.text(5.5, 3.5), town.text(5.5, 0.5)];
  const tab = await open(t, `${trip}&via=${town.text(4, 2.1)}&area=${corners.join(";")}`);
  assert.match(await best(tab), /Stop 1 is cut off by a closed area: the route misses it by \d+ m/);
});

test("a point off the map is named as its field is, and the next click moves it", async (t) => {
  const tab = await open(t, `${trip}&via=&via=41,-8.62`);
  assert.match(
    await tab.page.innerText("#error"),
    /^Stop 2 is too far from any open road.*Click near a road/,
  );
  assert.equal(await tab.page.getAttribute("[aria-invalid=true]", "aria-label"), "Stop 2");
  await tab.zoomTo(town.at(4, 2));
  await tab.change(() => tab.click(town.at(4, 2)));
  assert.equal((await tab.address()).get("to"), end);
  assert.equal(await tab.page.locator(".route").count(), 3);
});

test("a server that hangs is said to, and can be asked again", async (t) => {
  const tab = await openWithClock(t, trip);
  const { page } = tab;
  await page.route(/ksp\/v1\/routes/, () => {}, { times: 1 });
  await Promise.all([page.waitForRequest(/ksp\/v1\/routes/), page.click("#reverse")]);
  await page.clock.runFor(5000);
  assert.match(await page.innerText("#error"), /has not answered yet/);
  await tab.change(() => page.getByText("Try again", { exact: true }).click());
  assert.ok((await page.isHidden("#error")) && (await page.isHidden("#retry")));
  assert.equal(await page.locator(".route").count(), 3);
});

test("a decimal comma is a decimal point, and a named vehicle is a profile", async (t) => {
  const tab = await open(t, `${trip}&weight=12`);
  assert.doesNotMatch(await best(tab), /Main/);
  await tab.page.getByLabel("Weight in").fill("7,5");
  await tab.change(() => tab.page.keyboard.press("Enter"));
  assert.equal((await tab.address()).get("weight"), "7.5");
  assert.match(await best(tab), /Main/);

  await tab.change(() => tab.page.goto(trip));
  await tab.change(() => tab.page.getByLabel("Tanker").check());
  assert.doesNotMatch(await best(tab), /Main/);
});

test("a half-filled time is refused, and editing one keeps the holiday and is one step back", async (t) => {
  const tab = await open(t, `${trip}&depart=2026-12-21T08:30&holiday=true`, { locale: "en-GB" });
  const { page } = tab;
  const steps = await page.evaluate(() => history.length);
  await page.focus("#depart");
  await page.keyboard.press("Backspace");
  await page.getByText("only partly filled in").waitFor();
  assert.equal(await page.locator(".route").count(), 0);
  await tab.change(() => page.keyboard.type("11"));
  assert.equal((await tab.address()).get("holiday"), "true");
  assert.equal(await page.evaluate(() => history.length), steps + 1);

  await tab.change(() => page.getByLabel("Clear the time").click());
  await page.focus("#depart");
  await page.keyboard.type("11");
  await page.getByText("only partly filled in").waitFor();
});

test("a time can be one to arrive by", async (t) => {
  const tab = await open(t, `${trip}&depart=2026-12-21T09:00`);
  assert.match(await best(tab), /Leave 09:00[^]*Main|Main[^]*Leave 09:00/);
  await tab.change(() => tab.page.getByLabel("Arrive by").check());
  assert.match(await best(tab), /Leave 08:5\d, arrive 09:00/);
  assert.doesNotMatch(await best(tab), /Main/);
  assert.equal((await tab.address()).get("depart"), null);
});

test("Tab takes the chosen suggestion", async (t) => {
  const tab = await open(t, url);
  const field = tab.page.getByRole("combobox", { name: "Start" });
  await field.fill("row 4");
  await tab.page.getByRole("option", { name: /Row 4/ }).waitFor();
  await field.press("ArrowDown");
  await field.press("Tab");
  assert.match((await tab.address()).get("from"), /^Row 4 @/);
});

test("reach is shaded round the start", async (t) => {
  const tab = await open(t, `${url}#from=${start}&reach=0.5,1`);
  assert.deepEqual(await tab.texts("#reach-key li"), ["Within 0.5 min", "Within 1 min"]);
  assert.equal(await tab.page.locator(".reached-area").count(), 2);
});

test("a route of a long list gets its directions when it is chosen", async (t) => {
  const tab = await open(t, `${trip}&k=150&route=120`);
  await tab.page.locator("li:has(.route[aria-pressed=true]) .step").first().waitFor();
  assert.equal(await tab.page.innerText(".route[aria-pressed=true] .rank"), "120");
});

test("a step shows its signpost and its lanes", async (t) => {
  const roads = `<osm>
    <node id="1" lat="0" lon="0"/><node id="3" lat="0" lon="0.02"/><node id="4" lat="-0.002" lon="0.015"/>
    <node id="2" lat="0" lon="0.01"><tag k="highway" v="motorway_junction"/><tag k="ref" v="7"/></node>
    <way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="motorway"/>
      <tag k="turn:lanes" v="through|through|slight_right"/></way>
    <way id="2"><nd ref="2"/><nd ref="3"/><tag k="highway" v="motorway"/></way>
    <way id="3"><nd ref="2"/><nd ref="4"/><tag k="highway" v="motorway_link"/><tag k="oneway" v="yes"/>
      <tag k="destination" v="Harbour"/></way></osm>`;
  const server = await serve(importGraph("exit", save("exit.osm", roads)));
  const tab = await open(t, `${server.url}#from=0,0.001&to=-0.002,0.015&route=1`);
  assert.deepEqual(await tab.texts(".signpost"), ["Exit 7 · Harbour"]);
  assert.equal(await tab.page.getAttribute(".lanes", "aria-label"), "Use lane 3 of 3, from the left");
});

test("the page opens on the town, and not on roads that stray far from it", async (t) => {
  const nodes = [1, 2, 3].map((i) => `<node id="${900 + i}" lat="41.5" lon="${-8 + i / 100}"/>`);
  const way = `<way id="900"><nd ref="901"/><nd ref="902"/><nd ref="903"/><tag k="highway" v="primary"/></way>`;
  const source = town
    .osm()
    .replace("<way ", `${nodes.join("")}<way `)
    .replace("</osm>", `${way}</osm>`);
  const tab = await open(t, (await serve(importGraph("stray", save("stray.osm", source)))).url);
  const { lat, lng } = await tab.view();
  assert.ok(Math.hypot(lat - town.at(2.5, 2.5)[0], lng - town.at(2.5, 2.5)[1]) < BLOCK);
});
