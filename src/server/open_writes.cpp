#include "server/open_writes.hpp"

#include <sys/inotify.h>
#include <unistd.h>

#include <array>
#include <cstring>
#include <filesystem>

namespace ksp::server {

OpenWrites::OpenWrites() : descriptor_(::inotify_init1(IN_NONBLOCK | IN_CLOEXEC)) {}

OpenWrites::~OpenWrites() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

void OpenWrites::watch(const std::string& path) {
  std::error_code error;
  const auto file = std::filesystem::weakly_canonical(std::filesystem::absolute(path, error), error);
  constexpr auto kEvents =
      IN_MODIFY | IN_CLOSE_WRITE | IN_MOVED_FROM | IN_MOVED_TO | IN_DELETE | IN_EXCL_UNLINK;
  watched_[path] = {::inotify_add_watch(descriptor_, file.parent_path().c_str(), kEvents), file.filename()};
}

void OpenWrites::update() {
  std::array<char, 4096> events{};
  for (ssize_t size = 0; (size = ::read(descriptor_, events.data(), events.size())) > 0;) {
    inotify_event event{};
    for (const char* at = events.data(); at < events.data() + size; at += sizeof event + event.len) {
      std::memcpy(&event, at, sizeof event);
      const File file{event.wd, event.len > 0 ? at + sizeof event : ""};
      if ((event.mask & IN_Q_OVERFLOW) != 0) {
        being_written_.clear();
      } else if ((event.mask & IN_MODIFY) != 0) {
        being_written_.insert(file);
      } else {
        being_written_.erase(file);
      }
    }
  }
}

bool OpenWrites::is_being_written(const std::string& path) const {
  const auto found = watched_.find(path);
  return found != watched_.end() && being_written_.contains(found->second);
}

}  // namespace ksp::server
