// The model for any weights. Each row is scaled by the size of its own, so that they fit in 16
// bits.

#include <algorithm>
#include <bitclimb/memory.hpp>
#include <cmath>

#include "model.hpp"
#include "schedule.hpp"

namespace bitclimb::annealing {
namespace {

Doubled doubled(std::int64_t number) { return static_cast<std::uint16_t>(number) * 0x10001U; }

class WeighingModel final : public Model {
 public:
  WeighingModel(const QuadraticForm& form, Run& run);

  /// More than one only in a large model whose blocks barely interact: each then gets them all
  /// while it is in the cache.
  std::size_t visits() const override { return visits_; }
  std::unique_ptr<Sweeper> make_sweeper(Run& run) const override;

  void sweep(Word* words, const Thresholds& thresholds, std::size_t times, Run& run) const {
    for (const Block& block : blocks_) {
      for (std::size_t visit = 0; visit < times; ++visit) {
        run.charge(kReplicasInWord * block.rows);
        sweep_by_weighing({rows_.data() + block.first_row, block.rows},
                          edges_.data() + block.first_edge, thresholds, run.random().next(), words);
      }
    }
  }

 private:
  struct Block {
    std::size_t first_row;
    std::size_t first_edge;
    std::size_t rows;
  };

  std::size_t pairs_of(Index bit) const { return (form().degree(bit) + 1) / 2; }
  bool is_local() const;
  void add_row(Index bit);

  std::vector<Row> rows_;
  std::vector<Edge> edges_;
  std::vector<Block> blocks_;
  std::size_t visits_ = 1;
};

class WeighingSweeper final : public Sweeper {
 public:
  WeighingSweeper(const WeighingModel& model, Run& run) : model_(model), run_(run) {}

  void sweep(Word* words, double temperature, std::size_t times) override {
    model_.sweep(words, thresholds_.at(temperature), times, run_);
  }

  void find_values(const Word* words, std::span<double> values) override {
    // The kernel sums in single precision.
    constexpr std::size_t kBitsAtOnce = 256;
    const std::size_t size = model_.form().size();
    std::ranges::fill(values, 0);
    for (std::size_t first = 0; first < size; first += kBitsAtOnce) {
      run_.stop_if_due();
      add_values(model_.form(), first, std::min(first + kBitsAtOnce, size), words, values.data());
    }
  }

 private:
  const WeighingModel& model_;
  Run& run_;
  ThresholdTable thresholds_;
};

WeighingModel::WeighingModel(const QuadraticForm& form, Run& run) : Model(form, 1) {
  reserve_large(rows_, form.size());
  reserve_large(edges_, form.ends.size() + form.size());
  std::vector<std::uint8_t> classes(form.size());
  for (Index bit = 0; bit < form.size(); ++bit) classes[bit] = std::min<Index>(pairs_of(bit), 63);
  for (const Index bit : sweep_order(classes, run)) {
    if (rows_.size() % kStretch == 0 ||
        edges_.size() - blocks_.back().first_edge + blocks_.back().rows > kEdgesInBlock) {
      run.stop_if_due();
      blocks_.push_back({rows_.size(), edges_.size(), 0});
    }
    add_row(bit);
    ++blocks_.back().rows;
  }
  constexpr std::size_t kEdgesInCache = 1 << 17;
  if (edges_.size() > kEdgesInCache && blocks_.size() <= form.size() / kStretch + 1 && is_local()) {
    visits_ = 4;
  }
}

std::unique_ptr<Sweeper> WeighingModel::make_sweeper(Run& run) const {
  return std::make_unique<WeighingSweeper>(*this, run);
}

/// Whether nine in ten edges stay within their stretch, judged from a sample.
bool WeighingModel::is_local() const {
  std::size_t all = 0;
  std::size_t leaving = 0;
  for (Index bit = 0; bit < form().size(); bit += 37) {
    all += form().degree(bit);
    for (const Index other : form().neighbours(bit))
      leaving += other / kStretch != bit / kStretch ? 1 : 0;
  }
  return 10 * leaving <= all;
}

void WeighingModel::add_row(Index bit) {
  const std::span<const double> weights = form().weights_at(bit);
  const double heat = heat_of(static_cast<double>(weights.size()));
  double squares = 0;
  double sizes = 0;
  for (const double weight : weights) {
    squares += weight * weight;
    sizes += std::abs(weight);
  }
  // A linear term that outweighs all the edges decides the bit, however much larger it is.
  const double decisive = sizes > 0 ? 2 * sizes : 1;
  const double linear = std::clamp(form().linear[bit], -decisive, decisive);
  constexpr double kRoom = 32'000;
  const double scale = even_scale(sizes > 0 ? std::min(kTypicalGain / (heat * std::sqrt(squares)),
                                                       kRoom / (sizes + std::abs(linear)))
                                            : kRoom);

  // The running sum is rounded, not each weight, so that tiny weights still count on the whole.
  double exact = 0;
  std::int64_t total = 0;
  for (std::size_t k = 0; k < weights.size(); ++k) {
    exact += weights[k] * scale;
    const auto weight = static_cast<std::int64_t>(exact + std::copysign(0.5, exact)) - total;
    total += weight;
    edges_.push_back({form().neighbours(bit)[k], doubled(2 * weight)});
  }
  if (weights.size() % 2 == 1) edges_.push_back({edges_.back().end, 0});
  rows_.push_back({bit, doubled(-total - std::llround(linear * scale)),
                   static_cast<std::uint32_t>(pairs_of(bit))});
}

}  // namespace

std::unique_ptr<Model> make_weighing_model(const QuadraticForm& form, Run& run) {
  return std::make_unique<WeighingModel>(form, run);
}

}  // namespace bitclimb::annealing
