openapi: 3.1.0
info:
  title: ksp-serve
  version: "1"
  description: The K shortest legal routes. The route, nearest, table and match services of OSRM are described in docs/http.md.
  license: {name: MIT, identifier: MIT}
paths:
  /ksp/v1/routes:
    get:
      operationId: getRoutes
      summary: Routes between two places, cheapest first
      description: Give `from` or `from_node`, and `to` or `to_node`. Dashes may stand for underscores. An unknown parameter is an error.
      parameters:
        - {name: from, in: query, description: The start, schema: {$ref: "#/components/schemas/PointText"}}
        - {name: to, in: query, description: The destination, schema: {$ref: "#/components/schemas/PointText"}}
        - name: via
          in: query
          description: Stops, in order
          schema: {type: array, items: {$ref: "#/components/schemas/PointText"}}
        - {name: from_node, in: query, schema: {$ref: "#/components/schemas/Query/properties/from_node"}}
        - {name: to_node, in: query, schema: {$ref: "#/components/schemas/Query/properties/to_node"}}
        - {name: via_node, in: query, schema: {$ref: "#/components/schemas/Query/properties/via_node"}}
        - {name: profile, in: query, schema: {$ref: "#/components/schemas/Query/properties/profile"}}
        # The server adds a parameter for each query option here.
        - {name: format, in: query, schema: {$ref: "#/components/schemas/Query/properties/format"}}
        - {name: geometry, in: query, schema: {$ref: "#/components/schemas/Query/properties/geometry"}}
        - {name: ids, in: query, schema: {$ref: "#/components/schemas/Query/properties/ids"}}
      responses:
        "200": {$ref: "#/components/responses/Routes"}
        default: {$ref: "#/components/responses/Refused"}
    post:
      operationId: postRoutes
      summary: The same, with the parameters in the body
      requestBody:
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Query"}
            example: {from: [41.1496, -8.6109], to: [41.1579, -8.6291], k: 5, avoid: [toll]}
          application/x-www-form-urlencoded:
            schema: {$ref: "#/components/schemas/Query"}
      responses:
        "200": {$ref: "#/components/responses/Routes"}
        default: {$ref: "#/components/responses/Refused"}
  /ksp/v1/table:
    get:
      operationId: getTable
      summary: The best route's figures from each of some points to each of others
      parameters:
        - {name: from, in: query, description: The origins, schema: {type: array, items: {$ref: "#/components/schemas/PointText"}}}
        - {name: to, in: query, description: The destinations; by default the origins, schema: {type: array, items: {$ref: "#/components/schemas/PointText"}}}
        - {name: from_node, in: query, schema: {$ref: "#/components/schemas/TableQuery/properties/from_node"}}
        - {name: to_node, in: query, schema: {$ref: "#/components/schemas/TableQuery/properties/to_node"}}
        - {name: from_approach, in: query, schema: {$ref: "#/components/schemas/Approaches"}}
        - {name: to_approach, in: query, schema: {$ref: "#/components/schemas/Approaches"}}
        - {name: profile, in: query, schema: {$ref: "#/components/schemas/Query/properties/profile"}}
        # The server adds a parameter for each query option here.
        - {name: format, in: query, schema: {$ref: "#/components/schemas/TableQuery/properties/format"}}
        - {name: figure, in: query, schema: {$ref: "#/components/schemas/TableQuery/properties/figure"}}
      responses:
        "200": {$ref: "#/components/responses/Table"}
        default: {$ref: "#/components/responses/Refused"}
    post:
      operationId: postTable
      summary: The same, with the parameters in the body
      requestBody:
        content:
          application/json:
            schema: {$ref: "#/components/schemas/TableQuery"}
            example: {from: [[41.1496, -8.6109], [41.1579, -8.6291]], height: 4}
      responses:
        "200": {$ref: "#/components/responses/Table"}
        default: {$ref: "#/components/responses/Refused"}
  /ksp/v1/reach:
    get:
      operationId: getReach
      summary: The areas or the junctions within some minutes of a point
      parameters:
        - {name: from, in: query, description: The point, schema: {$ref: "#/components/schemas/PointText"}}
        - {name: from_node, in: query, schema: {$ref: "#/components/schemas/Id"}}
        - {name: minutes, in: query, required: true, explode: false, schema: {$ref: "#/components/schemas/ReachQuery/properties/minutes"}}
        - {name: inbound, in: query, schema: {$ref: "#/components/schemas/ReachQuery/properties/inbound"}}
        - {name: profile, in: query, schema: {$ref: "#/components/schemas/Query/properties/profile"}}
        # The server adds a parameter for each query option here.
        - {name: format, in: query, schema: {$ref: "#/components/schemas/ReachQuery/properties/format"}}
      responses:
        "200": {$ref: "#/components/responses/Reach"}
        default: {$ref: "#/components/responses/Refused"}
    post:
      operationId: postReach
      summary: The same, with the parameters in the body
      requestBody:
        content:
          application/json:
            schema: {$ref: "#/components/schemas/ReachQuery"}
            example: {from: [41.1496, -8.6109], minutes: [5, 15]}
      responses:
        "200": {$ref: "#/components/responses/Reach"}
        default: {$ref: "#/components/responses/Refused"}
  /ksp/v1/places:
    get:
      operationId: getPlaces
      summary: Streets and towns, for a name that may be unfinished or misspelt
      parameters:
        - {name: q, in: query, required: true, description: "A name, or NAME, TOWN; at most 200 bytes", schema: {type: string, maxLength: 200}}
        - {name: profile, in: query, schema: {$ref: "#/components/schemas/Query/properties/profile"}}
        - {name: limit, in: query, description: The most places to give, schema: {type: integer, minimum: 1, maximum: 100, default: 10}}
      responses:
        "200":
          description: The likeliest comes first. A graph without names gives none.
          content:
            application/json:
              schema:
                type: object
                required: [places]
                properties:
                  places: {type: array, items: {$ref: "#/components/schemas/NamedPlace"}}
        default: {$ref: "#/components/responses/Refused"}
  /ksp/v1/info:
    get:
      operationId: getInfo
      summary: The server's version, limits and graphs
      responses:
        "200":
          description: The first graph is the default.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Info"}
  /ksp/v1/roads/{profile}/{z}/{x}/{y}:
    get:
      operationId: getRoads
      summary: The roads in one Web Mercator tile, as the map page draws them
      parameters:
        - {name: profile, in: path, required: true, schema: {type: string}}
        - {name: z, in: path, required: true, schema: {type: integer, minimum: 0, maximum: 20}}
        - {name: x, in: path, required: true, schema: {type: integer, minimum: 0}}
        - {name: y, in: path, required: true, schema: {type: integer, minimum: 0}}
      responses:
        "200":
          description: The most important roads come first.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Tile"}
        default: {$ref: "#/components/responses/Refused"}
  /ksp/v1/openapi.yaml:
    get:
      operationId: getDescription
      summary: This file
      responses:
        "200": {description: OpenAPI 3.1, content: {application/yaml: {}}}
  /health:
    get:
      operationId: getHealth
      summary: Whether the server is up; it answers however busy the workers are
      responses:
        "200":
          description: It is.
          content:
            application/json:
              schema: {type: object, required: [status], properties: {status: {const: ok}}}
  /metrics:
    get:
      operationId: getMetrics
      summary: Requests, latency, queues, caches, memory and reloads
      responses:
        "200": {description: Prometheus's text format, content: {text/plain: {}}}
  /:
    get:
      operationId: getMap
      summary: The map page
      responses:
        "200": {description: One file that needs no other host, content: {text/html: {}}}
components:
  responses:
    Routes:
      description: The routes, or why there is none. Without routes, every format but GeoJSON gives way to JSON.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Answer"}
        application/geo+json: {}
        application/gpx+xml: {}
        text/html: {}
        text/csv: {}
        text/plain: {}
    Table:
      description: A point that is off the network or blocked empties only its own row or column.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Table"}
        text/csv: {}
    Reach:
      description: For a point that is off the network or blocked, every format but GeoJSON gives way to JSON.
      content:
        application/geo+json:
          schema: {$ref: "#/components/schemas/Reach"}
        application/json:
          schema: {$ref: "#/components/schemas/Reach"}
        text/csv: {}
        text/html: {}
    Refused:
      description: >
        400 for a bad request or one past a limit, 408 for a slow one, 413 for a large body, 431 for a long
        address, 503 when the server is full.
      content:
        application/json:
          schema:
            type: object
            required: [status, message, routes]
            properties:
              status: {enum: [invalid, failure], description: "`failure` comes with a 5xx status"}
              message: {type: string}
              routes: {type: array, maxItems: 0}
  schemas:
    PointText:
      type: string
      description: Latitude, then longitude; or the name of a street or a town; or a link to a web map
      examples: ["41.1496,-8.6109", "Rua de Santa Catarina, Porto"]
    Point:
      oneOf:
        - {$ref: "#/components/schemas/PointText"}
        - {type: array, description: "Latitude, then longitude", items: {type: number}, minItems: 2, maxItems: 2}
    Id: {type: [integer, string]}
    Box: {type: [array, "null"], description: "West, south, east, north", items: {type: number}, minItems: 4, maxItems: 4}
    Query:
      type: object
      additionalProperties: false
      properties:
        from: {$ref: "#/components/schemas/Point"}
        to: {$ref: "#/components/schemas/Point"}
        via: {type: array, description: "Stops, in order", items: {$ref: "#/components/schemas/Point"}}
        from_node: {type: [integer, string], description: "The start: an OSM junction or road end, or a plain graph's node"}
        to_node: {type: [integer, string], description: "The destination, likewise"}
        via_node: {type: array, description: "Stops, likewise; in JSON, not together with via", items: {$ref: "#/components/schemas/Id"}}
        profile: {type: string, description: "car, truck, bike, foot or a plain graph's name; the default is the server's first graph"}
        # The server adds a property for each query option here.
        format: {type: string, enum: [json, geojson, gpx, csv, table, html, dot], default: json}
        geometry: {type: boolean, default: true, description: Whether routes have their geometry}
        ids: {type: boolean, default: true, description: "Whether routes have their nodes, and ways or arcs"}
    Answer:
      type: object
      required: [status, routes]
      properties:
        status: {enum: [ok, no_route, off_network, gave_up]}
        message: {type: string, description: "Why, unless the status is ok"}
        warnings: {type: array, items: {type: string}, description: "What was ignored or matched nothing, and a work limit that was reached"}
        ended: {enum: [count, exhausted, stretch, none_different, work_limit], description: Why the list stops}
        approximate: {type: boolean, description: A heuristic may have left out a cheaper route}
        search_ms: {type: number}
        settled: {type: integer}
        unmatched_speeds: {type: integer}
        failed_point: {type: integer, description: "The position of the point that is off the network; the start is 0"}
        metric: {type: string}
        algorithm: {type: string}
        from: {$ref: "#/components/schemas/Place"}
        to: {$ref: "#/components/schemas/Place"}
        via: {type: array, items: {$ref: "#/components/schemas/Place"}}
        routes: {type: array, items: {$ref: "#/components/schemas/Route"}}
        trace: {type: array, items: {type: object}, description: "With explain, the iterations and the tree of each leg; see algorithms.md"}
    Place:
      type: object
      properties:
        lat: {type: number}
        lon: {type: number}
        snap_m: {type: number, description: From the point that was asked for}
        blocked_by: {type: object, description: "For a blocked point, the way, node, relation or arc; the tag or option; and moved_m"}
        node: {$ref: "#/components/schemas/Id"}
        name: {type: string, description: "For a point that was given by name, what that was taken to be"}
        kind: {$ref: "#/components/schemas/NamedPlace/properties/kind"}
        near: {$ref: "#/components/schemas/NamedPlace/properties/near"}
        others: {type: array, maxItems: 5, description: Other places of that name, items: {$ref: "#/components/schemas/NamedPlace"}}
    NamedPlace:
      type: object
      required: [name, kind, near, lat, lon]
      properties:
        name: {type: string, description: As the map spells it}
        kind: {enum: [street, city, town, island, suburb, village, neighbourhood, hamlet]}
        near: {type: [string, "null"], description: The town or quarter that it is in or near}
        lat: {type: number}
        lon: {type: number}
    Figures:
      type: object
      required: [cost]
      properties:
        cost: {type: number, description: "What was minimised: seconds or metres with penalties, or a plain graph's unit"}
        duration_s: {type: number}
        distance_m: {type: number}
        summary: {type: string, description: The main streets}
    Route:
      allOf:
        - {$ref: "#/components/schemas/Figures"}
        - type: object
          required: [rank, overlap]
          properties:
            rank: {type: integer, minimum: 1}
            overlap: {type: number, description: The largest share of its length that lies on one earlier route}
            path_size: {type: number, description: "The mean, over its length, of one over the number of routes that use each part"}
            path_size_cost: {type: number, description: "With attributes, beside lengths and times by road class, turns and signals; see different-routes.md"}
            links: {type: array, description: "With links, their ids, beside link_cost, link_duration_s and link_distance_m", items: {type: integer}}
            legs: {type: array, description: Only with stops, items: {$ref: "#/components/schemas/Figures"}}
            directions:
              type: array
              description: With directions, the steps from each departure to each arrival
              items:
                type: object
                required: [text, type, name, mode, lat, lon, distance_m, duration_s]
                properties:
                  text: {type: string, description: The instruction in English}
                  type: {type: string, description: As the type of an OSRM maneuver}
                  modifier: {type: string}
                  exit: {type: integer, minimum: 1, description: Of a roundabout}
                  name: {type: string}
                  ref: {type: string}
                  mode: {type: string, enum: [driving, cycling, pushing bike, walking, ferry]}
                  lat: {type: number}
                  lon: {type: number}
                  distance_m: {type: number}
                  duration_s: {type: number}
                  destinations: {type: string, description: What the signpost says}
                  exits: {type: string, description: The exit's number}
                  lanes: {type: array, items: {type: object}, description: "From left to right, each with indications and valid"}
            departs: {type: string, description: "With a time: local, as 2026-12-21T08:00:00"}
            arrives: {type: string}
            rules:
              type: array
              description: The timed and unread OSM tags that it passes, if any
              items:
                type: object
                required: [type, id, street, key, value, kind]
                properties:
                  type: {type: string, enum: [way, node, relation]}
                  id: {type: integer}
                  street: {type: string}
                  key: {type: string}
                  value: {type: string}
                  kind: {type: string, enum: [timed, unread]}
            nodes: {type: array, items: {$ref: "#/components/schemas/Id"}}
            ways: {type: array, description: In an OSM graph, items: {type: integer}}
            arcs: {type: array, description: In a plain graph, items: {$ref: "#/components/schemas/Id"}}
            geometry:
              type: array
              description: Longitude, latitude pairs
              items: {type: array, items: {type: number}, minItems: 2, maxItems: 2}
    Approaches:
      description: The side on which to pass each point, or one for all
      type: array
      items: {enum: [curb, opposite, unrestricted, "", null]}
    TableQuery:
      type: object
      additionalProperties: false
      properties:
        from: {type: array, items: {$ref: "#/components/schemas/Point"}}
        to: {type: array, items: {$ref: "#/components/schemas/Point"}}
        from_node: {type: array, items: {$ref: "#/components/schemas/Id"}}
        to_node: {type: array, items: {$ref: "#/components/schemas/Id"}}
        from_approach: {$ref: "#/components/schemas/Approaches"}
        to_approach: {$ref: "#/components/schemas/Approaches"}
        profile: {$ref: "#/components/schemas/Query/properties/profile"}
        # The server adds a property for each query option here.
        format: {enum: [json, csv, matrix], default: json}
        figure: {enum: [cost, duration_s, distance_m], default: cost, description: What a matrix holds}
    TablePoint:
      description: With the members of a Place, if it has one
      type: object
      required: [id, status]
      properties:
        id: {type: string, description: "Its position, from 0"}
        status: {enum: [ok, off_network, no_route], description: "`no_route` for a blocked point"}
        message: {type: string}
    Table:
      type: object
      required: [status, warnings, from, to, rows]
      properties:
        status: {const: ok}
        warnings: {type: array, items: {type: string}}
        from: {type: array, items: {$ref: "#/components/schemas/TablePoint"}}
        to: {type: array, items: {$ref: "#/components/schemas/TablePoint"}}
        rows:
          description: For each origin, `cost`, and `duration_s` and `distance_m` where the graph has them
          type: array
          items:
            type: object
            required: [cost]
            additionalProperties: {type: array, items: {type: [number, "null"]}}
    ReachQuery:
      type: object
      additionalProperties: false
      required: [minutes]
      properties:
        from: {$ref: "#/components/schemas/Point"}
        from_node: {$ref: "#/components/schemas/Id"}
        minutes: {type: [array, number], items: {type: number, exclusiveMinimum: 0}, minItems: 1, maxItems: 20}
        inbound: {type: boolean, default: false, description: Whether routes lead to the point}
        profile: {$ref: "#/components/schemas/Query/properties/profile"}
        # The server adds a property for each query option here.
        format: {enum: [geojson, json, csv, html], description: "The default is geojson, or json in a graph without coordinates"}
    Reach:
      type: object
      required: [status, warnings, inbound]
      properties:
        status: {enum: [ok, off_network, no_route], description: "`no_route` for a blocked point"}
        message: {type: string}
        warnings: {type: array, items: {type: string}}
        inbound: {type: boolean}
        from: {$ref: "#/components/schemas/Place"}
        features: {type: array, description: "In GeoJSON, an area for each limit with `minutes`, the largest first", items: {type: object}}
        junctions:
          description: In JSON, those within the largest limit, the nearest first
          type: array
          items: {type: object, required: [node, cost], properties: {node: {$ref: "#/components/schemas/Id"}, cost: {type: number}}}
    Info:
      type: object
      required: [version, limits, graphs]
      properties:
        version: {type: string}
        limits:
          type: object
          required: [k, points, table_points, body_bytes, response_bytes, connections, time_s, client_time_s, table_cells]
          additionalProperties: {type: number}
        graphs:
          type: array
          items:
            type: object
            required: [profile, kind, bounds, view, nodes, edges]
            properties:
              profile: {type: string}
              kind: {enum: [osm, plain]}
              bounds: {$ref: "#/components/schemas/Box", description: "Round every road; null without coordinates"}
              view: {$ref: "#/components/schemas/Box", description: Round most junctions; east passes 180 across the antimeridian}
              nodes: {type: integer}
              edges: {type: integer}
              derived_from_osm: {type: boolean, description: Whether a plain graph was made from OpenStreetMap data and owes its credit}
              map_date: {type: [string, "null"], description: "When the OSM data was current, in UTC; null if the extract did not say"}
              checksum: {type: string, description: "The graph file's, as ksp-info gives it"}
        vehicles:
          type: array
          description: The named vehicles, each with the options that it was given
          items:
            type: object
            required: [name, profile]
            properties:
              name: {type: string}
              profile: {type: string}
    Tile:
      type: object
      required: [extent, names, roads]
      properties:
        extent: {type: integer, description: The tile's width in the roads' units}
        names: {type: array, items: {type: string}}
        roads:
          type: array
          description: Each is a class, flags, a position in names, a point, and the steps to its other points
          items: {type: array, items: {type: integer}}
        water:
          type: array
          description: To be painted in order. Each is a kind (0 water, 1 a line, 2 land) and then lines, in steps as a road's
          items: {type: array, items: {type: [integer, array]}}
        localities:
          type: array
          description: Towns and quarters. Each is a rank, a kind (0 city to 6 hamlet), a longitude, a latitude and a name
          items: {type: array, items: {type: [number, string]}}
        numbers:
          type: array
          description: Main roads. Each is a class, a longitude, a latitude and the road's number
          items: {type: array, items: {type: [number, string]}}
