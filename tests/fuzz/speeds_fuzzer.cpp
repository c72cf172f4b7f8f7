#include "fuzz.hpp"
#include "inputs/change_files.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace ksp;
  return fuzz::run(data, size, [](std::string_view text) {
    for (const auto& speed : parse_speeds(text, "speeds").segments) {
      fuzz::require(speed.kmh >= 0 && speed.kmh <= limits::kSpeedKmh, "a speed is in range");
    }
  });
}
