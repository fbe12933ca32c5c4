// The steps of find_penalties(). Each `take_` takes the squares that it finds out of the couplings,
// and adds them to a list.
#pragma once

#include "toolkit/penalties/samples.hpp"

namespace bitclimb::penalties {

using Squares = std::vector<Square>;

/// Coefficients are smaller than this, so that no row's sum can overflow.
inline constexpr double kLargestCoefficient = 0x1p32;

/// A graph has shorter cliques by chance. Those must stand out, and in a plain cut they cannot.
inline constexpr std::size_t kShortestSure = 12;

/// The vertex of a cut that seems to stand for linear terms.
std::optional<Index> likely_hub(const QuadraticForm& form);

/// Rows with a slack integer, however they overlap and whatever lies over them.
void take_slack_rows(Couplings& couplings, Squares& squares);
/// A few dense equations, if nothing else is left.
void take_dense_rows(Couplings& couplings, Squares& squares, Random& random);
/// Rows of at least that many bits, most of whose pairs are in no other row.
void take_blocks(Couplings& couplings, Squares& squares, std::size_t shortest, Random& random);

/// Whether all pairs are conflicts of one size, as those of an independent set are.
bool are_all_conflicts(const Couplings& couplings);
/// The strongest pairs, as conflicts or implications, where they are far above all others.
/// They come with their roots. `among_rows` says that longer rows were found.
void take_pair_rows(Couplings& couplings, Squares& squares, const Samples& samples,
                    bool among_rows);

/// Gives each square that is not of pairs the roots that best explain the linear terms.
void fit_roots(const Couplings& couplings, Squares& squares, const Samples& samples);
/// The linear terms that the squares which have roots do not explain.
std::vector<double> linear_rest(const Couplings& couplings, const Squares& squares);

// Each `put_back_` returns squares to the objective, and says whether there were any.

/// The squares of pairs, unless nearly each costs more to break than one of its bits could gain.
bool put_back_loose_pairs(Couplings& couplings, Squares& squares);
/// Of the other squares from `sure` on, those that bind nothing.
bool put_back_faint_rows(Couplings& couplings, Squares& squares, std::size_t sure);
/// Where conflicts beside equations are all that there is, as in a colouring, they are what is
/// being minimised, and may well not all hold.
void leave_an_objective(Couplings& couplings, Squares& squares);

}  // namespace bitclimb::penalties
