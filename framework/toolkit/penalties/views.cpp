#include <algorithm>
#include <atomic>
#include <bitclimb/penalties.hpp>
#include <mutex>

namespace bitclimb {

Bits Penalties::own_bits(const Bits& x) const {
  return is_turned != (hub && x[*hub]) ? complement_of(x) : x;
}

Bits Penalties::form_bits(const Bits& own) const {
  Bits x = is_turned ? complement_of(own) : own;
  if (hub) x.set(*hub, false);
  return x;
}

std::size_t Penalties::count_broken(const Bits& x) const {
  const auto count = [&](const Bits& own) {
    std::size_t broken = 0;
    for (Index row = 0; row < weights.size(); ++row) {
      broken += penalty(row, program.constraints.sum(row, own)) != 0 ? 1 : 0;
    }
    return broken;
  };
  return is_symmetric ? std::min(count(x), count(complement_of(x))) : count(own_bits(x));
}

class PenaltyViews::Lazy {
 public:
  Lazy(const QuadraticForm& form, double unit) : form_(form), unit_(unit) {}

  std::array<const View*, 3> all() const { return {&penalties_, &constraints_, &costs_}; }

 private:
  template <class T>
  class Part final : public DeferredView<T> {
   public:
    explicit Part(Lazy& whole) : whole_(whole) {}
    const T* get() const override {
      if constexpr (std::is_same_v<T, Penalties>) {
        return whole_.penalties();
      } else {
        const BinaryProgram* const program = whole_.program();
        if (program == nullptr) return nullptr;
        return &std::get<const T&>(std::tie(program->constraints, program->costs));
      }
    }

    bool is_at_hand() const override {
      constexpr double kSecondsUnnoticed = 0.005;
      return whole_.has_searched_ || seconds_to_find_penalties(whole_.form_) < kSecondsUnnoticed;
    }

   private:
    Lazy& whole_;
  };

  const Penalties* penalties() {
    std::call_once(searched_, [&] { found_ = find_penalties(form_, unit_); });
    has_searched_ = true;
    return found_ ? &*found_ : nullptr;
  }

  /// Over the form's own bits.
  const BinaryProgram* program() {
    const Penalties* const found = penalties();
    if (found == nullptr) return nullptr;
    const BinaryProgram& own = found->program;
    if (!found->is_turned && !found->hub) return &own;
    std::call_once(translated_, [&] {
      program_ = found->is_turned ? complemented(own.constraints, own.costs) : own;
      if (!found->hub) return;
      program_.constraints.rows.add(*found->hub, 1);
      program_.constraints.end_row(0, 0);
      program_.constraints.finish(form_.size());
    });
    return &program_;
  }

  const QuadraticForm& form_;
  double unit_;
  std::once_flag searched_;
  std::atomic<bool> has_searched_ = false;
  std::optional<Penalties> found_;
  std::once_flag translated_;
  BinaryProgram program_;
  Part<Penalties> penalties_{*this};
  Part<Constraints> constraints_{*this};
  Part<Costs> costs_{*this};
};

PenaltyViews::PenaltyViews(const QuadraticForm& form, double unit)
    : lazy_(std::make_unique<Lazy>(form, unit)) {}
PenaltyViews::~PenaltyViews() = default;

std::array<const View*, 3> PenaltyViews::all() const { return lazy_->all(); }

}  // namespace bitclimb
