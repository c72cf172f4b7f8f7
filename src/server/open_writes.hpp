#pragma once

#include <map>
#include <set>
#include <string>
#include <utility>

namespace ksp::server {

/// Knows which files a program on this machine has begun to write and has not yet closed.
class OpenWrites {
 public:
  OpenWrites();
  ~OpenWrites();
  OpenWrites(const OpenWrites&) = delete;
  OpenWrites& operator=(const OpenWrites&) = delete;

  /// Only writes from now on are seen. Call it again when the path may have come to lead elsewhere.
  void watch(const std::string& path);
  /// Takes in what has happened since the last call.
  void update();
  /// False too where the system cannot tell.
  bool is_being_written(const std::string& path) const;

 private:
  /// The watch on its folder, and its name there.
  using File = std::pair<int, std::string>;

  int descriptor_;
  std::map<std::string, File> watched_;
  std::set<File> being_written_;
};

}  // namespace ksp::server
