#pragma once

#include <bitclimb/run.hpp>
#include <memory>
#include <span>
#include <vector>

#include "kernels.hpp"

namespace bitclimb::annealing {

/// One thread's means of working on replicas, which lie side by side in the bits of words.
class Sweeper {
 public:
  virtual ~Sweeper() = default;
  /// A Metropolis step for each bit of each replica, that many times over. Each is charged.
  virtual void sweep(Word* words, double temperature, std::size_t times) = 0;
  /// Each replica's value, but for a constant and a positive factor.
  virtual void find_values(const Word* words, std::span<double> values) = 0;
};

/// A quadratic form as a sweep kernel reads it.
///
/// Each bit has a temperature in proportion to its typical gain: a hub then freezes together with
/// its neighbours, and not long before them, which matters greatly on graphs of uneven degree.
class Model {
 public:
  Model(const QuadraticForm& form, std::size_t width)
      : form_(form), is_cut_(form.is_cut()), width_(width) {}
  virtual ~Model() = default;

  const QuadraticForm& form() const { return form_; }
  bool is_cut() const { return is_cut_; }
  /// The words for each bit. After those of the last bit come as many that are 0.
  std::size_t width() const { return width_; }
  std::size_t replicas() const { return kReplicasInWord * width_; }
  /// How many sweeps it does best to do at a time.
  virtual std::size_t visits() const { return 1; }
  virtual std::unique_ptr<Sweeper> make_sweeper(Run& run) const = 0;

 protected:
  /// Bits are sorted only within stretches that fit in a cache, which keeps whatever locality their
  /// given order has.
  static constexpr std::size_t kStretch = 8192;
  /// A block takes a small fraction of a millisecond, so that a run can stop between blocks.
  static constexpr std::size_t kEdgesInBlock = 1 << 16;

  /// By class, so that the length of the kernel's inner loop is predicted; then by colour, so that
  /// a row seldom waits for the one before it.
  std::vector<Index> sweep_order(std::span<const std::uint8_t> classes, Run& run) const;
  /// The factor by which a bit of that degree is hotter than its typical gain alone would make it.
  double heat_of(double degree) const;

 private:
  const QuadraticForm& form_;
  bool is_cut_;
  std::size_t width_;
};

inline constexpr std::size_t kManyReplicas = 256;

/// For any weights: 64 replicas, which add up weights of 16 bits.
std::unique_ptr<Model> make_weighing_model(const QuadraticForm& form, Run& run);

/// The unit of which all weights are small multiples; 0 if there is none, or the form is too large.
double unit_for_counting(const QuadraticForm& form, Run& run);
/// Whether some bits are Followers. A sweep then takes about twice as long, and gets much further.
enum class Following { none, where_possible };
/// For such weights: 256 replicas, which count units, and sweep in less time than those 64.
std::unique_ptr<Model> make_counting_model(const QuadraticForm& form, double unit,
                                           Following following, Run& run);

}  // namespace bitclimb::annealing
