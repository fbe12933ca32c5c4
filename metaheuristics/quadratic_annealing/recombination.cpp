#include "recombination.hpp"

#include <algorithm>

namespace bitclimb::annealing {
namespace {

constexpr Index kNone = ~Index{0};

/// The number, negated if `negate`. A branch here would be mispredicted half of the time.
double signed_by(bool negate, double number) {
  return std::bit_cast<double>(std::bit_cast<std::uint64_t>(number) ^
                               static_cast<std::uint64_t>(negate) << 63);
}

template <class Visit>
void for_each_one(std::uint64_t word, std::size_t first, Visit visit) {
  for (; word != 0; word &= word - 1) visit(static_cast<Index>(first + std::countr_zero(word)));
}

}  // namespace

Crossover::Crossover(const QuadraticForm& form, Run& run)
    : form_(form),
      run_(run),
      symmetric_(
          std::all_of(form.linear.begin(), form.linear.end(), [](double l) { return l == 0; })),
      different_(form.size()),
      component_(form.size() + 1) {}

double Crossover::cross(Bits& x, const Bits& other) {
  const std::uint64_t turn = symmetric_ && 2 * distance(x, other) > x.size() ? ~0ULL : 0;
  const std::span<std::uint64_t> words = different_.words();
  for (std::size_t w = 0; w < words.size(); ++w) words[w] = x.words()[w] ^ other.words()[w] ^ turn;
  words.back() &= ~0ULL >> (64 * words.size() - x.size());
  unvisited_ = different_;

  double total = 0;
  for (std::size_t w = 0; w < words.size(); ++w) {
    while (const std::uint64_t word = unvisited_.words()[w]) {
      run_.charge(1);
      std::size_t size = 0;
      const double gain = explore(static_cast<Index>(64 * w + std::countr_zero(word)), x, size);
      if (gain < 0) continue;
      x.flip(std::span(component_).first(size));
      total += gain;
    }
  }
  return total;
}

double Crossover::explore(Index root, const Bits& x, std::size_t& size) {
  Index* const queue = component_.data();
  std::uint64_t* const unvisited = unvisited_.words().data();
  std::size_t end = 0;
  queue[end++] = root;
  unvisited_.flip(root);
  double gain = 0;
  for (std::size_t next = 0; next < end; ++next) {
    if (next % 1024 == 1023) run_.stop_if_due();
    const Index bit = queue[next];
    double field = form_.linear[bit];
    for (std::uint32_t e = form_.offsets[bit], last = form_.offsets[bit + 1]; e < last; ++e) {
      const Index other = form_.ends[e];
      const std::uint64_t outside = static_cast<std::uint64_t>(different_[other]) - 1;
      field += std::bit_cast<double>(
          std::bit_cast<std::uint64_t>(signed_by(x[other], form_.weights[e])) & outside);
      const std::uint64_t fresh = unvisited[other / 64] & std::uint64_t{1} << (other % 64);
      unvisited[other / 64] ^= fresh;
      queue[end] = other;
      end += fresh != 0 ? 1 : 0;
    }
    gain += signed_by(x[bit], field);
  }
  size = end;
  return gain;
}

Contraction::Contraction(const QuadraticForm& form, const Bits& base, std::span<const Bits> parents,
                         Run& run) {
  std::vector<std::uint32_t> patterns(form.size());
  for (std::size_t k = 0; k < parents.size(); ++k) {
    for (std::size_t w = 0; w < base.words().size(); ++w) {
      for_each_one(base.words()[w] ^ parents[k].words()[w], 64 * w,
                   [&](Index bit) { patterns[bit] |= 1U << k; });
    }
  }
  find_clusters(form, patterns, run);
  link_clusters(form, base, run);
}

void Contraction::find_clusters(const QuadraticForm& form,
                                const std::vector<std::uint32_t>& patterns, Run& run) {
  cluster_of_.assign(form.size(), kNone);
  members_.reserve(form.size());
  starts_ = {0};
  for (Index root = 0; root < form.size(); ++root) {
    if (cluster_of_[root] != kNone) continue;
    const auto cluster = static_cast<Index>(starts_.size() - 1);
    cluster_of_[root] = cluster;
    members_.push_back(root);
    for (std::size_t next = starts_.back(); next < members_.size(); ++next) {
      if (next % 256 == 0) run.stop_if_due();
      for (const Index other : form.neighbours(members_[next])) {
        if (cluster_of_[other] != kNone || patterns[other] != patterns[root]) continue;
        cluster_of_[other] = cluster;
        members_.push_back(other);
      }
    }
    starts_.push_back(static_cast<Index>(members_.size()));
    if (members(cluster).size() > members(pinned_).size()) pinned_ = cluster;
  }
}

void Contraction::link_clusters(const QuadraticForm& form, const Bits& base, Run& run) {
  const std::size_t count = starts_.size() - 1;
  contracted_.linear.resize(count);
  contracted_.offsets = {0};
  std::vector<double> sums(count);
  std::vector<Index> touched;
  for (Index cluster = 0; cluster < count; ++cluster) {
    run.stop_if_due();
    touched.clear();
    for (const Index bit : cluster == pinned_ ? std::span<const Index>{} : members(cluster)) {
      contracted_.linear[cluster] += signed_by(base[bit], form.linear[bit]);
      for (std::uint32_t e = form.offsets[bit]; e < form.offsets[bit + 1]; ++e) {
        const Index other = cluster_of_[form.ends[e]];
        if (other == cluster) continue;
        sums[other] += signed_by(base[bit] != base[form.ends[e]], form.weights[e]);
        touched.push_back(other);
      }
    }
    contracted_.linear[cluster] += std::exchange(sums[pinned_], 0);
    for (const Index other : touched) {
      if (sums[other] == 0) continue;
      contracted_.ends.push_back(other);
      contracted_.weights.push_back(std::exchange(sums[other], 0));
    }
    contracted_.offsets.push_back(static_cast<std::uint32_t>(contracted_.ends.size()));
  }
}

void Contraction::apply(const Bits& choice, Bits& base) const {
  for (Index cluster = 0; cluster < choice.size(); ++cluster) {
    if (choice[cluster] && cluster != pinned_) base.flip(members(cluster));
  }
}

void descend(const QuadraticForm& form, Bits& x, Run& run) {
  constexpr std::size_t kPaidAtOnce = 256;
  for (bool improved = true; improved;) {
    improved = false;
    for (Index bit = 0; bit < form.size(); ++bit) {
      if (bit % kPaidAtOnce == 0) run.charge(std::min(kPaidAtOnce, form.size() - bit));
      double field = form.linear[bit];
      for (std::uint32_t e = form.offsets[bit]; e < form.offsets[bit + 1]; ++e) {
        field += signed_by(x[form.ends[e]], form.weights[e]);
      }
      if (signed_by(x[bit], field) <= 0) continue;
      x.flip(bit);
      improved = true;
    }
  }
}

}  // namespace bitclimb::annealing
