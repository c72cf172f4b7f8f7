/** A graph, as /ksp/v1/info describes it. */
interface GraphInfo {
  profile: string;
  kind: "osm" | "plain";
  /** Whether a plain graph owes OpenStreetMap its credit. */
  derived_from_osm?: boolean;
  /** West, south, east and north; east may be past 180. Null without coordinates. */
  view: [number, number, number, number] | null;
}

interface ServerInfo {
  limits: { k: number };
  graphs: GraphInfo[];
  vehicles: { name: string; profile: string }[];
}

interface Route {
  rank: number;
  cost: number;
  /** Absent in a plain graph. */
  duration_s?: number;
  distance_m: number;
  /** Only when a time was given. */
  departs?: string;
  arrives?: string;
  overlap: number;
  summary: string;
  /** The timed and unread tags that it passes, if any. */
  rules?: { street: string; key: string; value: string; kind: "timed" | "unread" }[];
  /** These three are absent in a plain graph. */
  toll_m?: number;
  ferry_m?: number;
  directions?: Step[];
  /** Longitude first. */
  geometry: [number, number][];
}

interface Place {
  lat: number;
  lon: number;
}

/** Where a point was put on the roads. */
interface SnappedPlace extends Place {
  snap_m?: number;
  blocked_by?: { tag?: string; option?: string };
}

/** One line of a route's directions. */
interface Step extends Place {
  text: string;
  type: string;
  modifier?: string;
  exit?: number;
  exits?: string;
  destinations?: string;
  lanes?: { indications: string[]; valid: boolean }[];
  distance_m: number;
}

/** A suggestion from /ksp/v1/places. */
interface FoundPlace extends Place {
  name: string;
  kind: string;
  near: string | null;
}

type RouteKind = "different" | "shortest" | "choice_set";

interface Answer {
  status: string;
  message?: string;
  warnings?: string[];
  ended?: string;
  metric?: string;
  approximate?: boolean;
  search_ms?: number;
  /** The position of the point that is off the network. */
  failed_point?: number;
  from?: SnappedPlace;
  via?: SnappedPlace[];
  to?: SnappedPlace;
  routes: Route[];
}

/** What the live page knows of a trip, beside its answer. */
interface AskedTrip {
  /** Of the points that were sent. An empty stop is not, but keeps its number. */
  names?: string[];
  /** Fetches those of every route. */
  directions?: () => Promise<Pick<Route, "cost" | "directions">[]>;
}

/** A pin that is still held and a field that is still being typed in add no step for Back. */
type HowChanged = "typed" | "dragging" | "still typing";

/** What is asked. Values stay text as they were typed, so that the server can say what is wrong with one. */
interface Query {
  /** Start, stops and destination as "lat,lon", "name @lat,lon" or text for the server to read; "" for one that is not placed yet. */
  points: string[];
  /** By their names in the server's API. One that is absent has its default. */
  options: Record<string, string>;
  /** Each as "lat,lon;lat,lon;...". */
  areas: string[];
}

/** See RoadTiles::json(). */
interface RoadTile {
  extent: number;
  names: string[];
  roads: number[][];
  water: [kind: number, ...lines: number[][]][];
  localities: [rank: number, kind: number, lon: number, lat: number, name: string][];
  numbers: [roadClass: number, lon: number, lat: number, text: string][];
}

/** A road in the pixels of the canvas that it is drawn on. */
interface RoadLine {
  roadClass: number;
  flags: number;
  name: string;
  points: L.Point[];
}

/** Water, or land that lies in it, in the same pixels. */
interface WaterShape {
  kind: number;
  lines: L.Point[][];
}

interface CanvasContents {
  roads: RoadLine[];
  water: WaterShape[];
}

type FileFormat = "geojson" | "gpx";

/** What write_html() puts in a saved page. */
interface SavedData extends Record<FileFormat, string> {
  graph: GraphInfo;
  kind: RouteKind;
  answer: Answer;
  tiles: Record<string, RoadTile>;
}

type LineGeometry =
  | { type: "LineString"; coordinates: [number, number][] }
  | { type: "MultiLineString"; coordinates: [number, number][][] };

type FigureName = "flow" | "unchanged_flow" | "difference" | "extra_cost" | "cut_off" | "vc";

/** A row of ksp-flows or of ksp-vital. */
interface RoadFigures extends Partial<Record<FigureName, number>> {
  way?: number;
  arc?: number | string;
  ways?: number[];
  from_node?: number | string;
  to_node?: number | string;
  name?: string;
  /** Null for a link that is closed or removed. */
  cost?: number | null;
  change?: "new" | "removed" | null;
  detour_geometry?: LineGeometry | null;
}

/** A figure that the width of a road's line can stand for. */
interface Measure {
  key: FigureName;
  name: string;
  legend: string;
  colour: "plain" | "more" | "cut";
}

interface RoadReport {
  kind: "flows" | "vital" | "detours";
  /** Of cost: "s", "m", or "" in a plain graph. */
  unit: string;
  not_drawn: number;
  compares: boolean;
  /** The options that changed the map, each with its value. */
  changes: string[];
  warnings: string[];
  /** One trip's start and destination, longitude first. */
  ends: [number, number][];
  roads: {
    totals: Record<string, number>;
    features: { properties: RoadFigures; geometry: LineGeometry | null }[];
  };
}

/** What write_report() puts in a saved page. */
interface SavedReport {
  graph: GraphInfo;
  report: RoadReport;
  tiles: Record<string, RoadTile>;
}

/** One line of ksp-match's JSON. */
interface MatchedTrace {
  id: string;
  message?: string;
  routes: { distance_m: number; confidence: number; summary: string; geometry: [number, number][] }[];
  splits: { after_fix: number; before_fix: number; cause: string }[];
  fixes: (Place & { status: string; rank?: number; road_lat?: number; road_lon?: number; snap_m?: number })[];
}

/** What write_matches_page() puts in a saved page. */
interface SavedMatches extends Record<FileFormat, string> {
  graph: GraphInfo;
  traces: MatchedTrace[];
  tiles: Record<string, RoadTile>;
}

type AreaGeometry =
  | { type: "Polygon"; coordinates: [number, number][][] }
  | { type: "MultiPolygon"; coordinates: [number, number][][][] };

interface Reach {
  message?: string;
  warnings: string[];
  inbound: boolean;
  from?: Place;
  features: { properties: { minutes: number }; geometry: AreaGeometry }[];
}

interface SavedReach {
  graph: GraphInfo;
  reach: Reach;
  in_minutes: boolean;
  tiles: Record<string, RoadTile>;
}

/** Finds the tile with these coordinates, or one from further out that covers it, and gives its zoom. */
type TileSource = (z: number, x: number, y: number) => Promise<{ z: number; tile: RoadTile } | null>;
