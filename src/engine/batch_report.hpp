#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "inputs/batch_row.hpp"

namespace ksp {

/// How the rows of a batch went, to be told once at its end.
class BatchReport {
 public:
  /// False when the batch was cancelled.
  bool finished = true;

  /// The rows may come in any order.
  void add(const BatchRow& row, const Answer& answer);

  std::size_t rows() const { return rows_; }
  /// Of points that were blocked or moved far to reach a road, and of names that several places share.
  std::vector<std::string> warnings() const;
  /// A line for each way in which rows fell short, for a user who may not read each row's status.
  std::vector<std::string> shortfalls() const;

 private:
  /// The rows that have one kind of warning.
  struct Occurrences {
    std::size_t rows = 0;
    std::size_t first_row = 0;
    std::string first;

    void add(std::size_t row, const std::vector<std::string>& warnings);
  };

  std::size_t rows_ = 0;
  std::size_t rows_moved_far_ = 0;
  double farthest_m_ = 0;
  std::size_t farthest_row_ = 0;
  std::string farthest_id_;
  Occurrences shared_names_, blocked_;
  /// By the name of a status or an ending.
  std::map<std::string_view, std::size_t> shortfalls_;
};

}  // namespace ksp
