// The benchmarks' work in QuantLib. Usage: quantlib INPUTS once|timed WORK [ARGUMENTS]
// Prints the answer and the median seconds of one go. PeerInputs.cs writes the inputs.
#include <ql/exercise.hpp>
#include <ql/indexes/ibor/euribor.hpp>
#include <ql/instruments/swaption.hpp>
#include <ql/math/interpolations/sabrinterpolation.hpp>
#include <ql/math/randomnumbers/rngtraits.hpp>
#include <ql/methods/montecarlo/pathgenerator.hpp>
#include <ql/models/shortrate/onefactormodels/hullwhite.hpp>
#include <ql/pricingengines/swaption/blackswaptionengine.hpp>
#include <ql/pricingengines/swaption/fdhullwhiteswaptionengine.hpp>
#include <ql/pricingengines/swaption/jamshidianswaptionengine.hpp>
#include <ql/pricingengines/swaption/treeswaptionengine.hpp>
#include <ql/processes/hullwhiteprocess.hpp>
#include <ql/quotes/simplequote.hpp>
#include <ql/termstructures/yield/discountcurve.hpp>
#include <ql/termstructures/yield/piecewiseyieldcurve.hpp>
#include <ql/termstructures/yield/ratehelpers.hpp>
#include <ql/time/calendars/target.hpp>
#include <ql/time/daycounters/actual360.hpp>
#include <ql/time/daycounters/thirty360.hpp>

#include <chrono>
#include <cstdio>
#include <fstream>
#include <functional>

using namespace QuantLib;
using Curve = ext::shared_ptr<YieldTermStructure>;
using Work = std::function<double()>;

struct Trade {
    Date expiry, start, end;
    double strike, notional, vol;
    int direction;
};

struct Inputs {
    Curve discount, forward, moved;
    double meanReversion, sigma, smileForward, smileExpiry, beta, shift;
    std::vector<double> strikes, vols;
    std::vector<Trade> trades;
};

static Date readDate(std::istream& in) {
    Date::serial_type serial;
    in >> serial;
    return Date(serial);
}

static Curve readCurve(std::istream& in, Date today) {
    std::vector<Date> dates{today};
    std::vector<double> factors{1};
    int count;
    for (in >> count; count > 0; count--) {
        dates.push_back(readDate(in));
        in >> factors.emplace_back();
    }
    auto curve = ext::make_shared<DiscountCurve>(dates, factors, Actual365Fixed());
    curve->enableExtrapolation();
    return curve;
}

static Inputs read(const char* path) {
    std::ifstream in(path);
    in.exceptions(std::ios::failbit);
    Inputs inputs;
    Date today = readDate(in);
    Settings::instance().evaluationDate() = today;
    inputs.discount = readCurve(in, today);
    inputs.forward = readCurve(in, today);
    inputs.moved = readCurve(in, today);
    int count;
    in >> inputs.meanReversion >> inputs.sigma >> inputs.smileForward >> inputs.smileExpiry >> inputs.beta >> inputs.shift;
    for (in >> count; count > 0; count--)
        in >> inputs.strikes.emplace_back() >> inputs.vols.emplace_back();
    for (in >> count; count > 0; count--) {
        Trade trade{readDate(in), readDate(in), readDate(in)};
        in >> trade.strike >> trade.notional >> trade.vol >> trade.direction;
        inputs.trades.push_back(trade);
    }
    return inputs;
}

static ext::shared_ptr<VanillaSwap> makeSwap(const Trade& trade, const ext::shared_ptr<IborIndex>& index) {
    auto schedule = [&](int months) {
        return Schedule(trade.start, trade.end, Period(months, Months), TARGET(), ModifiedFollowing, ModifiedFollowing, DateGeneration::Backward, false);
    };
    return ext::make_shared<VanillaSwap>(
        Swap::Type(trade.direction), trade.notional, schedule(12), trade.strike, Thirty360(Thirty360::BondBasis), schedule(6), index, 0, Actual360());
}

static ext::shared_ptr<Swaption> makeSwaption(
    const Trade& trade, const ext::shared_ptr<IborIndex>& index, const ext::shared_ptr<PricingEngine>& engine, bool bermudan = false) {
    auto swap = makeSwap(trade, index);
    ext::shared_ptr<Exercise> exercise = ext::make_shared<EuropeanExercise>(trade.expiry);
    if (bermudan) {
        std::vector<Date> dates;
        for (Size i = 0; i + 1 < swap->fixedSchedule().size(); i++)
            dates.push_back(TARGET().advance(swap->fixedSchedule()[i], -2, Days));
        exercise = ext::make_shared<BermudanExercise>(dates);
    }
    auto swaption = ext::make_shared<Swaption>(swap, exercise);
    swaption->setPricingEngine(engine);
    return swaption;
}

// One start, with QuantLib's own guesses: any error is accepted, so it never restarts.
static Work fit(const Inputs& in) {
    return [&in] {
        SABRInterpolation smile(
            in.strikes.begin(), in.strikes.end(), in.vols.begin(), in.smileExpiry, in.smileForward, Null<Real>(), in.beta, Null<Real>(), Null<Real>(),
            false, true, false, false, false, {}, {}, 1.0, false, 1, in.shift);
        smile.update();
        double sum = 0;
        for (Size i = 0; i < in.strikes.size(); i++)
            sum += std::pow(smile(in.strikes[i]) - in.vols[i], 2);
        return 1e4 * std::sqrt(sum / in.strikes.size());
    };
}

// Antithetic pairs, discounted along each path. The bonds at expiry are affine, so their coefficients are taken once.
static Work paths(const Inputs& in, const ext::shared_ptr<HullWhite>& model, const ext::shared_ptr<IborIndex>& index) {
    return [&in, model, index] {
        const int steps = 100, pairs = 50000;
        const Trade& trade = in.trades[0];
        auto swap = makeSwap(trade, index);
        Time expiry = in.forward->timeFromReference(trade.expiry);
        std::vector<double> amounts, slopes;
        auto add = [&](Date date, double amount) {
            Time t = in.forward->timeFromReference(date);
            amounts.push_back(trade.direction * amount * model->discountBond(expiry, t, 0.0));
            slopes.push_back(std::log(model->discountBond(expiry, t, 0.0) / model->discountBond(expiry, t, 1.0)));
        };
        add(swap->startDate(), trade.notional);
        for (const auto& flow : swap->fixedLeg())
            add(flow->date(), -flow->amount() - (flow == swap->fixedLeg().back() ? trade.notional : 0));

        auto process = ext::make_shared<HullWhiteProcess>(Handle<YieldTermStructure>(in.forward), in.meanReversion, in.sigma);
        PathGenerator<PseudoRandom::rsg_type> generator(process, expiry, steps, PseudoRandom::make_sequence_generator(steps, 1), false);
        double sum = 0;
        for (int n = 0; n < 2 * pairs; n++) {
            const Path& path = n % 2 ? generator.antithetic().value : generator.next().value;
            double integral = -0.5 * (path.front() + path.back()), payoff = 0;
            for (Size i = 0; i < path.length(); i++)
                integral += path[i];
            for (Size j = 0; j < amounts.size(); j++)
                payoff += amounts[j] * std::exp(-slopes[j] * path.back());
            sum += std::exp(-integral * expiry / steps) * std::max(payoff, 0.0);
        }
        return sum / (2 * pairs);
    };
}

// Fifty annual swaps on one curve, from the quotes to its last log discount factor.
static double curve() {
    auto index = ext::make_shared<Euribor6M>();
    std::vector<ext::shared_ptr<RateHelper>> swaps;
    for (int years = 1; years <= 50; years++)
        swaps.push_back(ext::make_shared<SwapRateHelper>(0.03 - 0.01 / years, years * Years, TARGET(), Annual,
                                                         ModifiedFollowing, Thirty360(Thirty360::BondBasis), index));
    PiecewiseYieldCurve<Discount, LogLinear> built(Settings::instance().evaluationDate(), swaps, Actual365Fixed());
    return std::log(built.discount(swaps.back()->maturityDate()));
}

static Work choose(const Inputs& in, const std::string& name, char** arguments) {
    if (name == "curve")
        return curve;
    RelinkableHandle<YieldTermStructure> forward(in.forward);
    Handle<YieldTermStructure> discount(in.discount);
    auto index = ext::make_shared<Euribor6M>(forward);
    auto model = ext::make_shared<HullWhite>(forward, in.meanReversion, in.sigma);
    auto vol = ext::make_shared<SimpleQuote>(in.trades[0].vol);
    auto bachelier = ext::make_shared<BachelierSwaptionEngine>(discount, Handle<Quote>(vol));
    auto single = [&](ext::shared_ptr<PricingEngine> engine, bool bermudan) -> Work {
        return [&in, index, engine, bermudan] { return makeSwaption(in.trades[0], index, engine, bermudan)->NPV(); };
    };

    if (name == "fit")
        return fit(in);
    if (name == "european")
        return single(bachelier, false);
    if (name == "jamshidian")
        return single(ext::make_shared<JamshidianSwaptionEngine>(model), false);
    if (name == "fd")
        return single(ext::make_shared<FdHullWhiteSwaptionEngine>(model, std::stoi(arguments[0]), std::stoi(arguments[1])), true);
    if (name == "tree")
        return single(ext::make_shared<TreeSwaptionEngine>(model, std::stoi(arguments[0])), true);
    if (name == "paths")
        return paths(in, model, index);
    if (name == "book") {
        return [&in, index, vol, bachelier] {
            double sum = 0;
            for (const auto& trade : in.trades) {
                vol->setValue(trade.vol);
                sum += makeSwaption(trade, index, bachelier)->NPV();
            }
            return sum;
        };
    }

    QL_REQUIRE(name == "reprice", "unknown work " << name);
    std::vector<ext::shared_ptr<Swaption>> book;
    for (const auto& trade : in.trades)
        book.push_back(makeSwaption(trade, index, bachelier));
    return [&in, book, forward]() mutable {
        double sum = 0;
        for (const auto& curve : {in.moved, in.forward}) {
            forward.linkTo(curve);
            for (const auto& swaption : book)
                sum += swaption->NPV();
        }
        return sum;
    };
}

int main(int, char** argv) try {
    Inputs inputs = read(argv[1]);
    Work work = choose(inputs, argv[3], argv + 4);
    std::vector<double> seconds;
    double answer, total = 0;
    do {
        auto start = std::chrono::steady_clock::now();
        answer = work();
        seconds.push_back(std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
        total += seconds.back();
    } while (std::string(argv[2]) == "timed" && (total < 1.5 || seconds.size() < 5));
    std::sort(seconds.begin(), seconds.end());
    std::printf("%.17g %.6g\n", answer, seconds[seconds.size() / 2]);
} catch (const std::exception& e) {
    std::fprintf(stderr, "%s\n", e.what());
    return 1;
}
