#include "text/map_links.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <initializer_list>
#include <optional>
#include <vector>

#include "base/error.hpp"
#include "text/numerals.hpp"
#include "text/strings.hpp"

namespace ksp {
namespace {

using LinkPoint = std::optional<std::string>;

/// Unlike a server, this leaves alone a percent sign that begins no escape.
std::string unescaped(std::string_view text) {
  std::string out;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::string_view digits = text.substr(i + 1, 2);
    unsigned byte = 0;
    const char* end = std::from_chars(digits.data(), digits.data() + digits.size(), byte, 16).ptr;
    if (text[i] == '%' && end - digits.data() == 2) {
      out += static_cast<char>(byte);
      i += 2;
    } else {
      out += text[i] == '+' ? ' ' : text[i];
    }
  }
  return out;
}

LinkPoint as_point(std::string_view lat, std::string_view lon) {
  if (!from_all_chars<double>(trimmed(lat)) || !from_all_chars<double>(trimmed(lon))) return std::nullopt;
  return fmt::format("{},{}", trimmed(lat), trimmed(lon));
}

/// The two numbers that follow `skipped` other parts.
LinkPoint numbers_in(std::string_view text, char separator, std::size_t skipped = 0) {
  const auto parts = split_at(text, separator);
  return parts.size() < skipped + 2 ? std::nullopt : as_point(parts[skipped], parts[skipped + 1]);
}

/// A search for a point, as in "41.15,-8.61", "loc:41.15 -8.61" or "41.15,-8.61 (Home)".
LinkPoint searched_point(std::string_view text) {
  consume(text, "loc:");
  text = trimmed(text.substr(0, text.find('(')));
  if (text.find("°") != std::string_view::npos && is_digit(text.front())) return std::string(text);
  const auto parts = split_at(text, text.find(',') == std::string_view::npos ? ' ' : ',');
  return parts.size() == 2 ? as_point(parts[0], parts[1]) : std::nullopt;
}

class MapLink {
 public:
  explicit MapLink(std::string_view link) : text_(lower_case(link)) {}

  bool has_any(std::initializer_list<std::string_view> marks) const {
    return std::ranges::any_of(marks, [&](auto mark) { return text_.find(mark) != std::string::npos; });
  }

  /// What follows the last `mark`, up to the first of `ends`. Empty if there is no such mark.
  std::string after(std::string_view mark, std::string_view ends) const {
    const std::size_t at = text_.rfind(mark);
    if (at == std::string::npos) return {};
    const std::string_view rest = std::string_view(text_).substr(at + mark.size());
    return unescaped(rest.substr(0, rest.find_first_of(ends)));
  }

  /// From the query or the fragment.
  std::string parameter(std::string_view name) const {
    for (const char before : {'?', '&', '#'}) {
      std::string value = after(fmt::format("{}{}=", before, name), "&#");
      if (!value.empty()) return value;
    }
    return {};
  }

  LinkPoint pin() const {
    if (auto point = as_point(parameter("mlat"), parameter("mlon"))) return point;
    // "Query features" and "Where is this?" give the clicked point so. Beside a zoom, it is an old view.
    if (auto point = lat_and_lon(); point && parameter("zoom").empty()) return point;
    if (auto point = as_point(after("!3d", "!?&#"), after("!4d", "!?&#"))) return point;
    for (const char* name : {"q", "query", "coordinate", "marker", "pin", "where1"}) {
      if (auto point = searched_point(parameter(name))) return point;
    }
    for (const char* folder : {"/place/", "/search/"}) {
      if (auto point = searched_point(after(folder, "/?"))) return point;
    }
    const std::string waze = parameter("to");
    if (std::string_view rest = waze; consume(rest, "ll.")) return numbers_in(rest, ',');
    const std::string bing = parameter("sp");
    if (std::string_view rest = bing; consume(rest, "point.")) return numbers_in(rest, '_');
    return std::nullopt;
  }

  LinkPoint centre() const {
    if (text_.starts_with("geo:")) {
      // "geo:0,0?q=..." is how a search without a place is written.
      const std::string point = after("geo:", ";?");
      return point == "0,0" && has_any({"?q="}) ? std::nullopt : numbers_in(point, ',');
    }
    if (auto point = numbers_in(parameter("map"), '/', 1)) return point;
    if (auto point = numbers_in(after("/@", "/?"), ',')) return point;
    if (auto point = numbers_in(parameter("cp"), '~')) return point;
    if (auto point = lat_and_lon()) return point;
    for (const char* name : {"ll", "center", "viewpoint"}) {
      if (auto point = numbers_in(parameter(name), ',')) return point;
    }
    return std::nullopt;
  }

 private:
  LinkPoint lat_and_lon() const {
    return as_point(parameter("lat"), parameter(parameter("lon").empty() ? "lng" : "lon"));
  }

  std::string text_;
};

}  // namespace

bool is_link(std::string_view text) {
  const std::string start = lower_case(text.substr(0, 100));
  if (start.starts_with("http://") || start.starts_with("https://") || start.starts_with("geo:")) return true;
  // A host's name ends in letters, and has no spaces, unlike "Av. Brasil/Foz" or "41.15/-8.61".
  const std::size_t slash = start.find('/');
  const std::string_view host = std::string_view(start).substr(0, slash);
  const std::string_view ending = host.substr(host.rfind('.') + 1);
  return slash != std::string::npos && host.find(' ') == std::string_view::npos && ending.size() >= 2 &&
         ending.size() < host.size() && std::ranges::all_of(ending, is_letter);
}

std::string coordinates_in_link(std::string_view link) {
  const auto refusal = [&](std::string_view why) {
    return UsageError(fmt::format("{} {}", excerpt(link), why));
  };
  if (link.size() > limits::kMapLinkBytes)
    throw refusal(fmt::format("is longer than the limit of {} bytes for a link", limits::kMapLinkBytes));
  const MapLink map(link);
  if (map.has_any({"goo.gl/", "osm.org/go/", "openstreetmap.org/go/", "maps.apple/p/", "binged.it/",
                   "bit.ly/", "g.co/", "share.google/"}))
    throw refusal("is a shortened link; open it in a browser, and copy the full address from there");
  if (map.has_any({"/maps/dir/", "/directions", "daddr=", "saddr=", "rtp="}))
    throw refusal("is a link to directions, not to one point; give the start and the destination separately");
  // Yandex and 2GIS use the same parameters as others do, but with the longitude first.
  if (map.has_any({"yandex.", "2gis."}))
    throw refusal("is a link to a map that ksp cannot read; copy the point's latitude and longitude instead");
  if (auto point = map.pin()) return *std::move(point);
  if (auto point = map.centre()) return *std::move(point);
  throw refusal("is a link without coordinates; drop a pin on the map and copy that address, or give a name");
}

}  // namespace ksp
