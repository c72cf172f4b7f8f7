// The program that runs METIS for the importer. Its argument is the library that the importer itself has
// loaded, which may be a wheel's own copy under another name.

#include <dlfcn.h>

#include "import/metis/job.hpp"

int main(int argc, char** argv) {
  void* library = argc == 2 ? ::dlopen(argv[1], RTLD_NOW) : nullptr;
  if (library == nullptr) return 1;
  void* find_sides = ::dlsym(library, "METIS_ComputeVertexSeparator");
  void* find_order = ::dlsym(library, "METIS_NodeND");
  if (find_sides == nullptr || find_order == nullptr) return 1;
  ksp::metis::serve(reinterpret_cast<decltype(&METIS_ComputeVertexSeparator)>(find_sides),
                    reinterpret_cast<decltype(&METIS_NodeND)>(find_order));
  return 0;
}
