site_name: ksp
site_description: The exact K shortest legal routes on OpenStreetMap
copyright: MIT licence. Map data © OpenStreetMap contributors, under the ODbL.
site_dir: build/site
use_directory_urls: false
hooks: [tools/site_hooks.py]
watch: [README.md, CONTRIBUTING.md, src/python/ksp]
extra_css: [site.css]

theme:
  name: material
  font: false # the theme's own would come from another host
  icon:
    logo: material/routes
  features: [content.code.copy, navigation.footer, navigation.sections, search.highlight]
  palette:
    primary: blue grey
    accent: blue

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

markdown_extensions:
  - tables
  - pymdownx.highlight:
      pygments_lang_class: true
  - pymdownx.superfences
  - toc:
      permalink: true
      toc_depth: 3

plugins:
  - search:
      separator: '[\s\-,:;=\[\]()"`/]+|\.(?!\d)' # so that `routes` finds graph.routes(...)
  - mkdocstrings:
      handlers:
        python:
          paths: [src/python]
          options:
            allow_inspection: false # read the sources, so that the site needs no build
            filters: ["!^_"]
            heading_level: 3
            inherited_members: true
            line_length: 88
            members_order: source
            separate_signature: true
            show_if_no_docstring: true
            show_labels: false
            show_root_heading: true
            show_signature_annotations: true
            show_source: false

nav:
  - Start here: index.md
  - install.md
  - Tutorials:
      - tutorials/app.md
      - tutorials/model.md
      - tutorials/vital-roads.md
      - sample-data.md
  - Routes:
      - routes.md
      - different-routes.md
      - places.md
      - directions.md
      - profiles.md
      - vehicles.md
      - changes.md
  - Modelling:
      - networks.md
      - demand.md
      - tables.md
      - flows.md
      - matching.md
      - formulas.md
  - Interfaces:
      - commands.md
      - inputs.md
      - http.md
      - map.md
      - python.md
      - python-reference.md
      - cpp.md
  - Reference:
      - glossary.md
      - limits.md
      - performance.md
  - Inside ksp:
      - algorithms.md
      - architecture.md
      - file-format.md
      - contributing.md
