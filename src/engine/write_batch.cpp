#include "engine/write_batch.hpp"

#include <string>
#include <string_view>

#include "base/error.hpp"
#include "output/output_buffer.hpp"

namespace ksp {

BatchReport write_batch(const Planner& request, const RowSource& source, const OutputSettings& settings,
                        const Sink& sink, const BatchSettings& batch,
                        const std::function<void()>& row_written) {
  const Graph& graph = request.graph();
  check_format(graph, settings.format);
  if (settings.format == Format::html) {
    throw UsageError("format: html shows the routes of one pair; a batch can be written as geojson");
  }
  const Writer& writer = writer_of(settings.format);
  OutputBuffer frame(graph, settings, sink);
  if (writer.head != nullptr) writer.head(frame, nullptr);
  frame.flush();

  const auto make_handler = [&]() -> RowHandler {
    return [&, buffer = OutputBuffer(graph, settings, {})](const BatchRow& row, const Answer& answer,
                                                           const Deliver& deliver) mutable {
      buffer.sink = [&](std::string_view piece) {
        deliver([&sink, text = std::string(piece)] { sink(text); }, piece.size());
      };
      writer.body(buffer, answer, &row);
      buffer.flush();
      if (row_written) deliver([&row_written] { row_written(); }, 0);
    };
  };
  BatchReport report = request.batch(source, make_handler, batch);
  if (report.finished) {
    frame.text += writer.tail;
    frame.flush();
  }
  return report;
}

}  // namespace ksp
