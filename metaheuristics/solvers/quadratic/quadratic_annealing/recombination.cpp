#include "recombination.hpp"

#include <algorithm>
#include <bitclimb/assertion.hpp>
#include <bitclimb/constraints.hpp>
#include <bitclimb/toolkit/form_builder.hpp>

namespace bitclimb::annealing {
namespace {

constexpr Index kNone = ~Index{0};

/// The number, negated if `negate`. A branch here would be mispredicted half of the time.
double signed_by(bool negate, double number) {
  return std::bit_cast<double>(std::bit_cast<std::uint64_t>(number) ^
                               static_cast<std::uint64_t>(negate) << 63);
}

}  // namespace

PartitionCrossover::PartitionCrossover(const Model& model, Run& run)
    : form_(model.form()),
      run_(run),
      symmetric_(model.is_cut()),
      label_of_(large_vector<Index>(form_.size())) {}

Bits facing(const Bits& x, Bits other) {
  return 2 * distance(x, other) <= x.size() ? other : complement_of(std::move(other));
}

double PartitionCrossover::cross(Bits& x, const Bits& other) {
  different_ = symmetric_ ? facing(x, other) : other;
  const std::span<std::uint64_t> words = different_.words();
  for (std::size_t w = 0; w < words.size(); ++w) words[w] ^= x.words()[w];

  labels_.clear();
  for (std::size_t w = 0; w < words.size(); ++w) {
    run_.stop_if_due();
    for_each_one(words[w], 64 * w, [&](Index bit) { label(bit, x); });
  }
  // A parent comes before its children, so one pass gives every label its component's gain.
  double total = 0;
  std::size_t components = 0;
  for (Index k = 0; k < labels_.size(); ++k) {
    const bool is_root = labels_[k].parent == k;
    labels_[k].gain = labels_[labels_[k].parent].gain;
    components += is_root ? 1 : 0;
    total += is_root ? std::max(0.0, labels_[k].gain) : 0;
  }
  run_.charge(components);
  const Bits before = kAssertions ? x : Bits();
  for (std::size_t w = 0; w < words.size(); ++w) {
    std::uint64_t taken = 0;
    for_each_one(words[w], 64 * w, [&](Index bit) {
      taken |= static_cast<std::uint64_t>(labels_[label_of_[bit]].gain >= 0) << (bit % 64);
    });
    x.words()[w] ^= taken;
  }
  BITCLIMB_ASSERT(is_gain_between(total, form_, before, x));
  return total;
}

void PartitionCrossover::label(Index bit, const Bits& x) {
  if (earlier_.size() <= form_.degree(bit)) earlier_.resize(form_.degree(bit) + 1);
  // The stream has gaps, which the CPU's own prefetching does not follow.
  const std::size_t ahead = std::min<std::size_t>(form_.offsets[bit] + 1024, form_.ends.size());
  __builtin_prefetch(form_.ends.data() + ahead);
  __builtin_prefetch(form_.weights.data() + ahead);
  Index* const earlier = earlier_.data();
  std::size_t count = 0;
  double field = symmetric_ ? 0 : form_.linear[bit];
  for (std::uint32_t e = form_.offsets[bit], last = form_.offsets[bit + 1]; e < last; ++e) {
    const Index other = form_.ends[e];
    const std::uint64_t inside = different_[other] ? 1 : 0;
    field += std::bit_cast<double>(
        std::bit_cast<std::uint64_t>(signed_by(x[other], form_.weights[e])) & (inside - 1));
    earlier[count] = other;
    count += inside & (other < bit ? 1 : 0);
  }
  if (count == 0) labels_.push_back({static_cast<Index>(labels_.size()), 0});
  Index root = count == 0 ? labels_.back().parent : root_of(label_of_[earlier[0]]);
  for (std::size_t k = 1; k < count; ++k) {
    Index other = root_of(label_of_[earlier[k]]);
    if (other == root) continue;
    if (other < root) std::swap(other, root);
    labels_[other].parent = root;
    labels_[root].gain += labels_[other].gain;
  }
  label_of_[bit] = root;
  labels_[root].gain += signed_by(x[bit], field);
}

Index PartitionCrossover::root_of(Index label) {
  while (labels_[label].parent != label) {
    label = labels_[label].parent = labels_[labels_[label].parent].parent;
  }
  return label;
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
  reserve_large(cluster_of_, form.size());
  members_.items = large_vector<Index>(form.size() + 1);
  std::size_t found = 0;
  cluster_of_.assign(form.size(), kNone);
  for (Index root = 0; root < form.size(); ++root) {
    if (cluster_of_[root] != kNone) continue;
    const auto cluster = static_cast<Index>(members_.size());
    cluster_of_[root] = cluster;
    members_.items[found++] = root;
    for (std::size_t next = members_.offsets.back(); next < found; ++next) {
      if (next % 256 == 0) run.stop_if_due();
      for (const Index other : form.neighbours(members_.items[next])) {
        const Index joins = static_cast<Index>(cluster_of_[other] == kNone) &
                            static_cast<Index>(patterns[other] == patterns[root]);
        cluster_of_[other] ^= (kNone ^ cluster) & (0 - joins);
        members_.items[found] = other;
        found += joins;
      }
    }
    members_.offsets.push_back(static_cast<Index>(found));
    if (members_[cluster].size() > members_[pinned_].size()) pinned_ = cluster;
  }
}

void Contraction::link_clusters(const QuadraticForm& form, const Bits& base, Run& run) {
  const std::size_t count = members_.size();
  FormBuilder builder(count, pinned_, form.ends.size() / 2);
  for (Index cluster = 0; cluster < count; ++cluster) {
    run.stop_if_due();
    for (const Index bit : cluster == pinned_ ? std::span<const Index>{} : members_[cluster]) {
      if (form.linear[bit] != 0) builder.add(pinned_, signed_by(base[bit], form.linear[bit]));
      for (std::uint32_t e = form.offsets[bit]; e < form.offsets[bit + 1]; ++e) {
        const Index other = cluster_of_[form.ends[e]];
        builder.add(other, signed_by(base[bit] != base[form.ends[e]], form.weights[e]),
                    other != cluster);
      }
    }
    builder.end_row();
  }
  contracted_ = std::move(builder).finish();
}

void Contraction::apply(const Bits& choice, Bits& base) const {
  for (Index cluster = 0; cluster < choice.size(); ++cluster) {
    if (choice[cluster] && cluster != pinned_) base.flip(members_[cluster]);
  }
}

double gain_of_flip(const QuadraticForm& form, const Bits& x, Index bit) {
  // Two sums, so that an addition need not wait for the one before.
  std::array<double, 2> fields{form.linear[bit], 0};
  const std::span<const Index> ends = form.neighbours(bit);
  const std::span<const double> weights = form.weights_at(bit);
  std::size_t k = 0;
  for (; k + 1 < ends.size(); k += 2) {
    fields[0] += signed_by(x[ends[k]], weights[k]);
    fields[1] += signed_by(x[ends[k + 1]], weights[k + 1]);
  }
  if (k < ends.size()) fields[0] += signed_by(x[ends[k]], weights[k]);
  return signed_by(x[bit], fields[0] + fields[1]);
}

double gain_between(const QuadraticForm& form, Bits from, const Bits& to) {
  double gain = 0;
  for (std::size_t w = 0; w < to.words().size(); ++w) {
    for_each_one(from.words()[w] ^ to.words()[w], 64 * w, [&](Index bit) {
      gain += gain_of_flip(form, from, bit);
      from.flip(bit);
    });
  }
  return gain;
}

bool is_gain_between(double gain, const QuadraticForm& form, const Bits& from, const Bits& to) {
  double sizes = 0;
  for (const std::vector<double>* terms : {&form.linear, &form.weights}) {
    for (const double term : *terms) sizes += std::abs(term);
  }
  return std::abs(gain - gain_between(form, from, to)) <= 1e-12 * sizes;
}

void descend(const QuadraticForm& form, Bits& x, Run& run) {
  constexpr std::size_t kPaidAtOnce = 256;
  for (bool improved = true; improved;) {
    improved = false;
    for (Index bit = 0; bit < form.size(); ++bit) {
      if (bit % kPaidAtOnce == 0) run.charge(std::min(kPaidAtOnce, form.size() - bit));
      if (gain_of_flip(form, x, bit) <= 0) continue;
      x.flip(bit);
      improved = true;
    }
  }
}

}  // namespace bitclimb::annealing
