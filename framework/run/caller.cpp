#include "run/caller.hpp"

namespace bitclimb::detail {

Outcome Caller::evaluate(const Bits& x) {
  const Bits& point = cache_.canonical(x, spare_);
  if (const std::optional<Outcome> known = cache_.answer(point, reuse_)) return *known;
  return cache_.enter(point, inner_->evaluate(point), reuse_);
}

Outcome Caller::call_again(const Bits& x) {
  return cache_.count_call(inner_->evaluate(cache_.canonical(x, spare_)));
}

void Caller::evaluate_all(std::span<const Bits> batch, const Done& done) {
  auto* const together = dynamic_cast<BatchEvaluator*>(inner_.get());
  if (together == nullptr) {
    for (std::size_t k = 0; k < batch.size(); ++k) done(k, evaluate(batch[k]));
    return;
  }
  std::vector<Bits> points;
  // For each of those, its places in the batch.
  std::vector<std::vector<std::size_t>> askers;
  PointTable<std::size_t> asked;
  for (std::size_t k = 0; k < batch.size(); ++k) {
    const Bits& point = cache_.canonical(batch[k], spare_);
    const PointKey key = PointKey::of(point);
    if (const std::size_t* const twin = asked.find(key)) {
      askers[*twin].push_back(k);
    } else if (const std::optional<Outcome> known = cache_.answer(point, reuse_)) {
      done(k, *known);
    } else {
      if (reuse_ || cache_.is_cached()) asked.put(key, points.size());
      points.push_back(point);
      askers.push_back({k});
    }
  }
  if (points.empty()) return;
  together->evaluate_all(points, [&](std::size_t point, Outcome given) {
    const Outcome outcome = cache_.enter(points.at(point), given, reuse_);
    for (const std::size_t k : askers[point]) done(k, outcome);
  });
}

}  // namespace bitclimb::detail
