#include <iostream>
#include <ksp/ksp.hpp>

#if __has_include("routing/router.hpp") || defined(FMT_SHARED)
#error "ksp's own include paths or definitions have leaked"
#endif

int main(int /*argc*/, char** argv) try {
  ksp::import_graph(argv[1]).save("town.ksp");
  const ksp::Graph graph = ksp::open("town.ksp");
  for (const ksp::Route& route : graph.routes({50.0230, -15.0450}, {50.0157, -15.0157}))
    std::cout << route.rank << ' ' << route.duration_s << " s " << route.summary() << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
