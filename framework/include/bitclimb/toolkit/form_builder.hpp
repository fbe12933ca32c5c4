#pragma once

#include <bitclimb/views.hpp>
#include <utility>
#include <vector>

namespace bitclimb {

/// Writes a form row by row. Edges with the same end are summed, and those that cancel are dropped.
/// Which those are cannot be predicted, so it does without branches.
class FormBuilder {
 public:
  /// Ends are at most `size`. An edge to `ground`, a bit that is always 0, is a linear term.
  FormBuilder(std::size_t size, Index ground, std::size_t expected_entries)
      : ground_(ground), sums_(size + 1) {
    form_.linear.reserve(size);
    form_.offsets.reserve(size + 1);
    form_.offsets.push_back(0);
    form_.ends.reserve(expected_entries);
    form_.weights.reserve(expected_entries);
  }

  void add(Index end, double weight, bool counts = true) {
    if (length_ == row_.size()) row_.resize(2 * length_ + 1);
    row_[length_] = {end, weight};
    length_ += counts ? 1 : 0;
  }

  void end_row() {
    const std::span<Entry> row(row_.data(), std::exchange(length_, 0));
    for (const Entry entry : row) sums_[entry.end] += entry.weight;
    form_.linear.push_back(std::exchange(sums_[ground_], 0));
    std::size_t kept = 0;
    for (const Entry entry : row) {
      const double sum = std::exchange(sums_[entry.end], 0);
      row[kept] = {entry.end, sum};
      kept += std::bit_cast<std::uint64_t>(sum) << 1 != 0 ? 1 : 0;
    }
    for (const Entry entry : row.first(kept)) {
      form_.ends.push_back(entry.end);
      form_.weights.push_back(entry.weight);
    }
    form_.offsets.push_back(static_cast<std::uint32_t>(form_.ends.size()));
  }

  QuadraticForm finish() && { return std::move(form_); }

 private:
  struct Entry {
    Index end;
    double weight;
  };

  QuadraticForm form_;
  Index ground_;
  std::vector<double> sums_;
  std::vector<Entry> row_;
  std::size_t length_ = 0;
};

}  // namespace bitclimb
