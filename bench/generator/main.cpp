#include <CLI/CLI.hpp>
#include <iostream>

#include "drawing.hpp"

int main(int argc, char** argv) try {
  using namespace ksp::generator;
  using Pass = MapWriter::Pass;
  std::string path;
  std::int64_t junctions = 50'000;
  std::uint64_t seed = 1;
  CLI::App app{"Writes a made-up country as an .osm.pbf. The same arguments give the same bytes."};
  app.add_option("OUTPUT", path, "The file to write")->required();
  app.add_option("--junctions", junctions, "About how many junctions")
      ->check(CLI::Range(1'000, 20'000'000))
      ->capture_default_str();
  app.add_option("--seed", seed, "Picks the country")->capture_default_str();
  bool with_rules = false;
  app.add_flag("--rules", with_rules, "Give one way in 200 a size limit or a timed rule");
  CLI11_PARSE(app, argc, argv);

  MapWriter map(path, with_rules);
  const Land land = plan_land(junctions, seed);
  std::int64_t drawn = 0;
  for (const Pass pass : {Pass::nodes, Pass::ways, Pass::relations}) {
    map.begin(pass);
    Drawing drawing{land, map, Random(~seed)};
    draw_roads(drawing);
    draw_streets(drawing, junctions);
    drawn = drawing.junctions;
  }
  map.close();
  std::cerr << "Wrote " << path << " with " << drawn << " junctions\n";
  return 0;
} catch (const std::exception& error) {
  std::cerr << "ksp-generate: " << error.what() << '\n';
  return 1;
}
