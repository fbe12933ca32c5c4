#include "toolkit/penalties/couplings.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

namespace bitclimb::penalties {

double Square::largest() const {
  std::int64_t most = 0;
  for (const std::int64_t coefficient : coefficients) most = std::max(most, std::abs(coefficient));
  return static_cast<double>(most);
}

double Square::mean_square() const {
  double total = 0;
  for (std::size_t k = 0; k < size(); ++k) total += at(k) * at(k);
  return total / static_cast<double>(size());
}

bool Square::is_count() const {
  return std::ranges::count(coefficients, 1) == std::ssize(coefficients);
}

Couplings::Couplings(const QuadraticForm& form, std::optional<Index> hub)
    : lines_(form.size()), linear_(form.size()) {
  for (Index bit = 0; bit < size(); ++bit) lines_[bit].reserve(form.degree(bit));
  // The form is symmetric, so writing it out by columns sorts each line.
  for (Index bit = 0; bit < size(); ++bit) {
    if (bit == hub) continue;
    linear_[bit] -= form.linear[bit];
    for (std::uint32_t e = form.offsets[bit]; e < form.offsets[bit + 1]; ++e) {
      linear_[bit] -= form.weights[e];
      if (form.ends[e] == hub || form.weights[e] == 0) continue;
      lines_[form.ends[e]].push_back({bit, 2 * form.weights[e]});
      ++entries_;
    }
  }
}

double Couplings::between(Index first, Index second) const {
  const std::vector<Entry>& line = lines_[first];
  spend(1 + std::bit_width(line.size()));
  if (line.empty()) return 0;
  // Without branches, which on a line that is in the cache is three times as quick.
  const Entry* at = line.data();
  for (std::size_t length = line.size(); length > 1; length -= length / 2) {
    at += at[length / 2].bit <= second ? length / 2 : 0;
  }
  return at->bit == second ? at->value : 0;
}

double Couplings::strongest(Index bit) const {
  spend(1 + lines_[bit].size());
  double most = 0;
  for (const Entry& entry : lines_[bit]) most = std::max(most, std::abs(entry.value));
  return most;
}

double Couplings::sum_of_squares(Index bit) const {
  double total = 0;
  for (const Entry& entry : lines_[bit]) total += entry.value * entry.value;
  return total;
}

void Couplings::raise_by_half(std::vector<double>& slopes) const {
  for (Index bit = 0; bit < size(); ++bit) {
    for (const Entry& entry : lines_[bit]) slopes[bit] += entry.value / 2;
  }
}

void Couplings::take(const Square& square) {
  for (std::size_t k = 0; k < square.size(); ++k) {
    std::vector<Entry>& line = lines_[square.bits[k]];
    spend(line.size() + square.size());
    merged_.resize(std::max(merged_.size(), line.size() + square.size()));
    auto old = line.begin();
    auto out = merged_.begin();
    for (std::size_t other = 0; other < square.size(); ++other) {
      if (other == k) continue;
      const Index bit = square.bits[other];
      while (old != line.end() && old->bit < bit) *out++ = *old++;
      double value = -2 * square.weight * (square.at(k) * square.at(other));
      if (old != line.end() && old->bit == bit) value += (old++)->value;
      if (value != 0) *out++ = {bit, value};
    }
    out = std::copy(old, line.end(), out);
    entries_ -= line.size();
    line.assign(merged_.begin(), out);
    entries_ += line.size();
  }
}

void Couplings::put_back(std::span<const Square> squares) {
  // There may be one for each pair, so each line is put in order only once.
  Bits is_changed(size());
  for (const Square& square : squares) {
    for (std::size_t k = 0; k < square.size(); ++k) {
      is_changed.set(square.bits[k], true);
      for (std::size_t other = 0; other < square.size(); ++other) {
        if (other == k) continue;
        lines_[square.bits[k]].push_back(
            {square.bits[other], 2 * square.weight * (square.at(k) * square.at(other))});
      }
    }
  }
  entries_ = 0;
  for (Index bit = 0; bit < size(); ++bit) {
    std::vector<Entry>& line = lines_[bit];
    if (is_changed[bit]) {
      std::ranges::stable_sort(line, {}, &Entry::bit);
      for (std::size_t k = 1; k < line.size(); ++k) {
        if (line[k].bit == line[k - 1].bit) line[k].value += std::exchange(line[k - 1].value, 0);
      }
      std::erase_if(line, [](const Entry& entry) { return entry.value == 0; });
    }
    entries_ += line.size();
  }
}

void Couplings::drop_from(double size) {
  for (std::vector<Entry>& line : lines_) {
    entries_ -=
        std::erase_if(line, [&](const Entry& entry) { return std::abs(entry.value) >= size; });
  }
}

}  // namespace bitclimb::penalties
