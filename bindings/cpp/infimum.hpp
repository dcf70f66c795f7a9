// Infimum for C++17: values that release themselves, operators on terms, and exceptions.
//
// Make a Context, build Terms in it, give them to a Solver, and read each Objective's optimum. Every value
// keeps alive what it needs, so they may be destroyed in any order. All but Solver and Scope are cheap to
// copy.
#ifndef INFIMUM_HPP_INCLUDED
#define INFIMUM_HPP_INCLUDED

#include <infimum.h>

#include <algorithm>
#include <charconv>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <exception>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <ostream>
#include <sstream>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

namespace infimum {

class Context;
class Term;

/// A refused call, with the solver's message. The objects involved are as they were before.
class Error : public std::runtime_error {
  public:
    using std::runtime_error::runtime_error;
};

/// Names and values, such as {{"opt.strategy", "bin"}}.
using Options = std::map<std::string, std::string>;

/// Infimum's version, as "major.minor.patch".
inline std::string version() {
    return infimum_version();
}

namespace detail {

/// A handle that the last of its copies releases. Use of an empty one throws.
template <class Handle, void (*release)(Handle)> class Shared {
  public:
    Shared() = default;
    explicit Shared(Handle handle) : address_(handle.repr, [](void *address) { release(Handle{address}); }) {}

    operator Handle() const {
        if (!address_)
            throw Error("the object is empty, or was moved from");
        return Handle{address_.get()};
    }

  private:
    std::shared_ptr<void> address_;
};

using Env = Shared<msat_env, msat_destroy_env>;

[[noreturn]] inline void fail(msat_env env) {
    throw Error(msat_last_error_message(env));
}

template <class Handle> Handle checked(msat_env env, Handle handle) {
    if (!handle.repr)
        fail(env);
    return handle;
}

inline void succeed(msat_env env, int status) {
    if (status != 0)
        fail(env);
}

/// Takes over a string or array that a call on `env` has returned.
template <class Item> std::unique_ptr<Item[], void (*)(void *)> given(msat_env env, Item *items) {
    if (!items)
        fail(env);
    return {items, msat_free};
}

inline std::string text(msat_env env, char *characters) {
    return given(env, characters).get();
}

/// C would cut a text short at a NUL, and so could merge two names.
inline const char *c_str(const std::string &text) {
    if (text.find('\0') != std::string::npos)
        throw Error("text cannot hold a NUL");
    return text.c_str();
}

/// A new env, with the term store of `sibling` unless that is null.
inline Env create_env(const Options &options, msat_env sibling) {
    Shared<msat_config, msat_destroy_config> config(msat_create_config());
    for (const auto &[name, value] : options)
        if (msat_set_option(config, c_str(name), c_str(value)) != 0)
            throw Error(infimum_config_error_message(config));
    msat_env env = sibling.repr ? msat_create_shared_env(config, sibling) : msat_create_env(config);
    if (!env.repr)
        throw Error(infimum_config_error_message(config));
    return Env(env);
}

template <class T> using IfInteger = std::enable_if_t<std::is_integral_v<T> && !std::is_same_v<T, bool>, int>;

/// What lives in a context's store. Equal things have equal handles.
template <class Handle> class Stored {
  public:
    Stored() = default;
    Stored(Env env, Handle handle) : env_(std::move(env)), handle_(checked(env_, handle)) {}

    /// The handle for the C interface. It is valid while the context lives.
    Handle raw() const {
        return checked(env_, handle_);
    }

  protected:
    Env env_;
    Handle handle_{};
};

template <class Thing> auto raw(const std::vector<Thing> &things) {
    std::vector<decltype(things[0].raw())> handles;
    handles.reserve(things.size());
    for (const Thing &thing : things)
        handles.push_back(thing.raw());
    return handles;
}

} // namespace detail

/// An exact number of any size, for passing in and out. For arithmetic, give `str()` to a library such as
/// GMP. There is no conversion from floating point: the double 0.1 is not a tenth.
class Rational {
  public:
    Rational() = default;

    template <class Integer, detail::IfInteger<Integer> = 0>
    Rational(Integer value) : text_(std::to_string(value)) {}

    template <class A, class B, detail::IfInteger<A> = 0, detail::IfInteger<B> = 0>
    Rational(A numerator, B denominator)
        : Rational(((numerator < A{}) != (denominator < B{}) ? "-" : "") + magnitude(numerator) + "/" +
                   magnitude(denominator)) {}

    /// From GMP's `mpz_class` or `mpq_class`.
    template <class Big, class = decltype(std::declval<const Big &>().get_str())>
    Rational(const Big &value) : Rational(value.get_str()) {}

    /// From a text like "-7", "3/4", "0.5" or "1e-3". For a term, `Context::number` reads it faster.
    explicit Rational(const std::string &text);

    /// In lowest terms, as in "-7" and "3/4".
    const std::string &str() const {
        return text_;
    }

    /// It has the sign.
    Rational numerator() const {
        return canonical(text_.substr(0, text_.find('/')));
    }

    Rational denominator() const {
        return is_integer() ? 1 : canonical(text_.substr(text_.find('/') + 1));
    }

    bool is_integer() const {
        return text_.find('/') == std::string::npos;
    }

    /// The value, which must be whole and fit the type.
    template <class Integer, detail::IfInteger<Integer> = 0> Integer to() const {
        Integer value{};
        if (!is_integer() ||
            std::from_chars(text_.data(), text_.data() + text_.size(), value).ec != std::errc{})
            throw Error(text_ + " does not fit the integer type");
        return value;
    }

    /// An approximation.
    double to_double() const {
        // Only leading digits are read, so that a quotient of huge numbers does not overflow.
        constexpr std::size_t digits = 30;
        auto lead = [](const std::string &text) { return std::stold(text.substr(0, digits)); };
        auto rest = [](const std::string &text) {
            return static_cast<long double>(text.size() - std::min(text.size(), +digits));
        };
        std::string above = numerator().text_, below = denominator().text_;
        return static_cast<double>(lead(above) / lead(below) * std::pow(10.0L, rest(above) - rest(below)));
    }

    // clang-format off
    friend bool operator==(const Rational &a, const Rational &b) { return a.text_ == b.text_; }
    friend bool operator!=(const Rational &a, const Rational &b) { return a.text_ != b.text_; }
    friend bool operator<(const Rational &a, const Rational &b) { return a.is_below(b); }
    friend bool operator>(const Rational &a, const Rational &b) { return b.is_below(a); }
    friend bool operator<=(const Rational &a, const Rational &b) { return !b.is_below(a); }
    friend bool operator>=(const Rational &a, const Rational &b) { return !a.is_below(b); }
    friend std::ostream &operator<<(std::ostream &out, const Rational &value) { return out << value.text_; }
    // clang-format on

  private:
    friend class Term;

    static Rational canonical(std::string text) {
        Rational value;
        value.text_ = std::move(text);
        return value;
    }

    template <class Integer> static std::string magnitude(Integer value) {
        return std::to_string(value).substr(value < Integer{});
    }

    bool is_below(const Rational &other) const;

    std::string text_ = "0";
};

/// The type of a term.
class Sort : public detail::Stored<msat_type> {
  public:
    using Stored::Stored;

    /// The number of bits of a bit-vector sort.
    std::optional<std::size_t> width() const {
        std::size_t bits = 0;
        return msat_is_bv_type(env_, raw(), &bits) ? std::optional(bits) : std::nullopt;
    }

    std::string str() const {
        return detail::text(env_, msat_type_repr(raw()));
    }

    // clang-format off
    friend bool operator==(const Sort &a, const Sort &b) { return a.raw().repr == b.raw().repr; }
    friend bool operator!=(const Sort &a, const Sort &b) { return !(a == b); }
    friend std::ostream &operator<<(std::ostream &out, const Sort &sort) { return out << sort.str(); }
    // clang-format on
};

/// A formula or an expression. Terms are immutable. `a == b` builds a formula, and `a.is(b)` tells whether
/// they have the same structure; standard maps and sets use the latter.
class Term : public detail::Stored<msat_term> {
  public:
    using Stored::Stored;

    Context context() const;

    Sort sort() const {
        return {env_, msat_term_get_type(raw())};
    }

    bool is(const Term &other) const {
        return raw().repr == other.raw().repr;
    }

    /// The name of the symbol at the root. That of a built-in operator is in backquotes.
    std::string name() const {
        return detail::text(env_, msat_decl_get_name(msat_term_get_decl(raw())));
    }

    std::vector<Term> arguments() const {
        std::vector<Term> terms;
        for (std::size_t i = 0; i < msat_term_arity(raw()); i++)
            terms.emplace_back(env_, msat_term_get_arg(raw(), i));
        return terms;
    }

    /// The value of the formula true or false.
    bool as_bool() const {
        bool is_true = msat_term_is_true(env_, raw());
        if (!is_true && !msat_term_is_false(env_, raw()))
            throw Error("the term is neither true nor false");
        return is_true;
    }

    /// The value of a numeral, or the unsigned value of a bit-vector literal.
    Rational as_rational() const {
        if (!msat_term_is_number(env_, raw()) || msat_is_fp_type(env_, sort().raw(), nullptr, nullptr))
            throw Error("the term is not a numeral");
        msat_term numeral =
            sort().width() ? detail::checked(env_, msat_make_int_from_ubv(env_, raw())) : raw();
        return Rational::canonical(detail::text(env_, msat_term_repr(numeral)));
    }

    /// This term with the first of each pair replaced by the second.
    Term substitute(const std::vector<std::pair<Term, Term>> &pairs) const {
        std::vector<msat_term> keys, values;
        for (const auto &[key, value] : pairs) {
            keys.push_back(key.raw());
            values.push_back(value.raw());
        }
        return {env_, msat_apply_substitution(env_, raw(), keys.size(), keys.data(), values.data())};
    }

    /// The element of this array.
    Term operator[](const Term &index) const {
        return {env_, msat_make_array_read(env_, raw(), index.raw())};
    }

    /// The term in SMT-LIB.
    std::string str() const {
        return detail::text(env_, msat_to_smtlib2_term(env_, raw()));
    }

    /// An SMT-LIB script that declares what this formula needs, and asserts it.
    std::string script() const {
        return detail::text(env_, msat_to_smtlib2(env_, raw()));
    }

    friend std::ostream &operator<<(std::ostream &out, const Term &term) {
        return out << term.str();
    }
};

/// An uninterpreted function.
class Function : public detail::Stored<msat_decl> {
  public:
    using Stored::Stored;

    Term operator()(const std::vector<Term> &arguments) const {
        // C reads as many arguments as there are parameters.
        if (std::size_t arity = msat_decl_get_arity(raw()); arity != arguments.size())
            throw Error("the function takes " + std::to_string(arity) + " arguments, not " +
                        std::to_string(arguments.size()));
        return {env_, msat_make_uf(env_, raw(), detail::raw(arguments).data())};
    }

    template <class... Terms> Term operator()(const Term &first, const Terms &...others) const {
        return (*this)(std::vector<Term>{first, others...});
    }

    std::string name() const {
        return detail::text(env_, msat_decl_get_name(raw()));
    }
};

/// A store of sorts, symbols and terms, which any number of solvers and threads may share. Copies share it
/// too.
class Context {
  public:
    Context() : env_(detail::create_env({{"allow_bool_function_args", "true"}}, {})) {}

    /// An env of the C interface that only builds terms, so that building never meets a search.
    msat_env raw() const {
        return env_;
    }

    /// A term that a call of the C interface on `raw()` has returned. The null term throws its error.
    Term wrap(msat_term term) const {
        return {env_, term};
    }

    Sort bool_sort() const {
        return {env_, msat_get_bool_type(env_)};
    }

    /// A term of this sort may stand wherever a Real one may.
    Sort int_sort() const {
        return {env_, msat_get_integer_type(env_)};
    }

    Sort real_sort() const {
        return {env_, msat_get_rational_type(env_)};
    }

    Sort bit_vector_sort(std::size_t width) const {
        return {env_, msat_get_bv_type(env_, width)};
    }

    Sort array_sort(const Sort &index, const Sort &element) const {
        return {env_, msat_get_array_type(env_, index.raw(), element.raw())};
    }

    /// The mantissa's width leaves out the hidden bit. Floats can be built, but not solved.
    Sort float_sort(std::size_t exponent_width, std::size_t mantissa_width) const {
        return {env_, msat_get_fp_type(env_, exponent_width, mantissa_width)};
    }

    Sort uninterpreted_sort(const std::string &name) const {
        return {env_, msat_get_simple_type(env_, detail::c_str(name))};
    }

    /// A sort with exactly the named values. `find` gives their terms.
    Sort enum_sort(const std::string &name, const std::vector<std::string> &values) const {
        std::vector<const char *> names;
        for (const std::string &value : values)
            names.push_back(detail::c_str(value));
        return {env_, msat_get_enum_type(env_, detail::c_str(name), names.size(), names.data())};
    }

    /// Declares a constant. The same name gives the same constant again, but only with the same sort.
    Term constant(const std::string &name, const Sort &sort) const {
        return wrap(msat_make_constant(env_, declare(name, sort.raw())));
    }

    Term bool_constant(const std::string &name) const {
        return constant(name, bool_sort());
    }

    Term int_constant(const std::string &name) const {
        return constant(name, int_sort());
    }

    Term real_constant(const std::string &name) const {
        return constant(name, real_sort());
    }

    Function function(const std::string &name, const std::vector<Sort> &parameters,
                      const Sort &result) const {
        msat_type sort =
            msat_get_function_type(env_, detail::raw(parameters).data(), parameters.size(), result.raw());
        return {env_, declare(name, detail::checked(env_, sort))};
    }

    /// The constant or enumeration value that has this name.
    std::optional<Term> find(const std::string &name) const {
        msat_decl found = msat_find_decl(env_, detail::c_str(name));
        return found.repr ? std::optional(wrap(msat_make_constant(env_, found))) : std::nullopt;
    }

    /// A variable for `forall` and `exists`.
    Term variable(const std::string &name, const Sort &sort) const {
        return wrap(msat_make_variable(env_, detail::c_str(name), sort.raw()));
    }

    Term truth(bool value) const {
        return wrap(value ? msat_make_true(env_) : msat_make_false(env_));
    }

    /// A numeral, whose sort is Int if it is whole.
    Term number(const Rational &value) const {
        return number(value.str());
    }

    /// From a text like "-7", "3/4", "0.5" or "1e-3".
    Term number(const std::string &text) const {
        return wrap(msat_make_number(env_, detail::c_str(text)));
    }

    // The literal 0 would also convert to a string, as a null pointer.
    template <class Integer, detail::IfInteger<Integer> = 0> Term number(Integer value) const {
        return number(std::to_string(value));
    }

    /// The value must fit the width, as an unsigned number or in two's complement.
    Term bit_vector(const Rational &value, std::size_t width) const {
        if (value.str()[0] != '-')
            return wrap(msat_make_bv_number(env_, value.str().c_str(), width, 10));
        Term bits = wrap(msat_make_int_to_bv(env_, width, number(value).raw()));
        if (apply("sbv_to_int", {bits}).as_rational() != value)
            throw Error(value.str() + " does not fit " + std::to_string(width) + " bits");
        return bits;
    }

    /// The array of this sort that has `element` in every cell.
    Term constant_array(const Sort &sort, const Term &element) const {
        return wrap(msat_make_array_const(env_, sort.raw(), element.raw()));
    }

    /// The conjunction.
    Term all(const std::vector<Term> &formulas) const {
        return apply("and", formulas);
    }

    /// The disjunction.
    Term any(const std::vector<Term> &formulas) const {
        return apply("or", formulas);
    }

    Term sum(const std::vector<Term> &terms) const {
        return terms.empty() ? number(0) : apply("+", terms);
    }

    /// The formula that no two of the terms are equal.
    Term distinct(const std::vector<Term> &terms) const {
        return terms.empty() ? truth(true) : apply("distinct", terms);
    }

    /// Applies any built-in operator by its SMT-LIB name, such as "bvnand" or "fp.add". "repeat" with the
    /// indices {3} stands for `(_ repeat 3)`.
    Term apply(const std::string &name, const std::vector<Term> &arguments,
               const std::vector<std::uint32_t> &indices = {}) const {
        return wrap(infimum_apply(env_, detail::c_str(name), indices.data(), indices.size(),
                                  detail::raw(arguments).data(), arguments.size()));
    }

    /// Reads one SMT-LIB term over the symbols declared so far.
    Term parse_term(const std::string &text) const {
        return wrap(msat_from_string(env_, detail::c_str(text)));
    }

    /// Reads an SMT-LIB script, keeps its declarations, and gives the conjunction of its assertions.
    Term parse_script(const std::string &text) const {
        return wrap(msat_from_smtlib2(env_, detail::c_str(text)));
    }

  private:
    friend class Term;

    explicit Context(detail::Env env) : env_(std::move(env)) {}

    msat_decl declare(const std::string &name, msat_type sort) const {
        return detail::checked(env_, msat_declare_function(env_, detail::c_str(name), sort));
    }

    detail::Env env_;
};

inline Context Term::context() const {
    return Context(env_);
}

// The library does the arithmetic on big numbers, in a store that is gone afterwards.
inline Rational::Rational(const std::string &text) : Rational(Context().number(text).as_rational()) {}

inline bool Rational::is_below(const Rational &other) const {
    Context context;
    return context.apply("<", {context.number(*this), context.number(other)}).as_bool();
}

namespace detail {

/// Applies the operator `name`, or `bit_vector_name` if `first` is a bit-vector.
template <class... Terms>
Term apply(const char *name, const char *bit_vector_name, const Term &first, const Terms &...others) {
    Context context = first.context();
    const msat_term arguments[] = {first.raw(), others.raw()...};
    if (bit_vector_name && msat_is_bv_type(context.raw(), msat_term_get_type(arguments[0]), nullptr))
        name = bit_vector_name;
    return context.wrap(infimum_apply(context.raw(), name, nullptr, 0, arguments, 1 + sizeof...(others)));
}

/// A literal to go with `other`.
inline Term literal(const Rational &value, const Term &other) {
    std::optional<std::size_t> width = other.sort().width();
    return width ? other.context().bit_vector(value, *width) : other.context().number(value);
}

} // namespace detail

// Each line defines a function, and gives its SMT-LIB operator, and that for bit-vectors if it differs.
// clang-format off
#define INFIMUM_UNARY(function, name, bit_vector_name) \
    inline Term function(const Term &a) { return detail::apply(name, bit_vector_name, a); }
#define INFIMUM_BINARY(function, name, bit_vector_name) \
    inline Term function(const Term &a, const Term &b) { return detail::apply(name, bit_vector_name, a, b); }
// Either operand may also be a number.
#define INFIMUM_NUMERIC(function, name, bit_vector_name) \
    INFIMUM_BINARY(function, name, bit_vector_name) \
    inline Term function(const Term &a, const Rational &b) { return function(a, detail::literal(b, a)); } \
    inline Term function(const Rational &a, const Term &b) { return function(detail::literal(a, b), b); }
#define INFIMUM_INDEXED(function, name) \
    inline Term function(const Term &a, std::uint32_t bits) { return a.context().apply(name, {a}, {bits}); }

INFIMUM_UNARY(operator!, "not", nullptr)
INFIMUM_BINARY(operator&&, "and", nullptr)
INFIMUM_BINARY(operator||, "or", nullptr)
INFIMUM_BINARY(implies, "=>", nullptr)
INFIMUM_NUMERIC(operator==, "=", nullptr)
INFIMUM_NUMERIC(operator!=, "distinct", nullptr)

INFIMUM_UNARY(operator-, "-", "bvneg")
INFIMUM_NUMERIC(operator+, "+", "bvadd")
INFIMUM_NUMERIC(operator-, "-", "bvsub")
INFIMUM_NUMERIC(operator*, "*", "bvmul") // Solving needs one Int or Real factor to be a numeral.
INFIMUM_NUMERIC(operator/, "/", nullptr) // Without rounding.
INFIMUM_NUMERIC(div, "div", nullptr)     // The integer quotient whose remainder, `mod`, is not negative.
INFIMUM_NUMERIC(mod, "mod", nullptr)
INFIMUM_UNARY(abs, "abs", nullptr)
INFIMUM_UNARY(floor, "to_int", nullptr)
INFIMUM_NUMERIC(operator<, "<", nullptr)
INFIMUM_NUMERIC(operator<=, "<=", nullptr)
INFIMUM_NUMERIC(operator>, ">", nullptr)
INFIMUM_NUMERIC(operator>=, ">=", nullptr)

// Bit-vectors have no sign of their own, so where it matters the name says unsigned or signed.
INFIMUM_UNARY(operator~, "bvnot", nullptr)
INFIMUM_NUMERIC(operator&, "bvand", nullptr)
INFIMUM_NUMERIC(operator|, "bvor", nullptr)
INFIMUM_NUMERIC(operator^, "xor", "bvxor")
INFIMUM_NUMERIC(operator<<, "bvshl", nullptr)
INFIMUM_NUMERIC(lshr, "bvlshr", nullptr)
INFIMUM_NUMERIC(ashr, "bvashr", nullptr)
INFIMUM_NUMERIC(udiv, "bvudiv", nullptr)
INFIMUM_NUMERIC(urem, "bvurem", nullptr)
INFIMUM_NUMERIC(sdiv, "bvsdiv", nullptr)
INFIMUM_NUMERIC(srem, "bvsrem", nullptr)
INFIMUM_NUMERIC(smod, "bvsmod", nullptr)
INFIMUM_NUMERIC(ult, "bvult", nullptr)
INFIMUM_NUMERIC(ule, "bvule", nullptr)
INFIMUM_NUMERIC(slt, "bvslt", nullptr)
INFIMUM_NUMERIC(sle, "bvsle", nullptr)
INFIMUM_BINARY(concat, "concat", nullptr)
INFIMUM_INDEXED(zero_extend, "zero_extend")
INFIMUM_INDEXED(sign_extend, "sign_extend")
INFIMUM_INDEXED(rotate_left, "rotate_left")
INFIMUM_INDEXED(rotate_right, "rotate_right")
INFIMUM_INDEXED(to_bit_vector, "int_to_bv")
INFIMUM_UNARY(unsigned_to_int, "ubv_to_int", nullptr)
INFIMUM_UNARY(signed_to_int, "sbv_to_int", nullptr)

#undef INFIMUM_UNARY
#undef INFIMUM_BINARY
#undef INFIMUM_NUMERIC
#undef INFIMUM_INDEXED
// clang-format on

/// The bits from `high` to `low`, inclusive. Bit 0 is the lowest.
inline Term extract(const Term &bits, std::uint32_t high, std::uint32_t low) {
    return bits.context().apply("extract", {bits}, {high, low});
}

/// `then` where `condition` holds, and `otherwise` elsewhere.
inline Term ite(const Term &condition, const Term &then, const Term &otherwise) {
    return detail::apply("ite", nullptr, condition, then, otherwise);
}

/// The array that has `element` at `index`, and is `array` elsewhere.
inline Term store(const Term &array, const Term &index, const Term &element) {
    return detail::apply("store", nullptr, array, index, element);
}

/// `body` for all values of a `Context::variable`. Quantified formulas can be built, but not solved.
inline Term forall(const Term &variable, const Term &body) {
    return body.context().wrap(msat_make_forall(body.context().raw(), variable.raw(), body.raw()));
}

inline Term exists(const Term &variable, const Term &body) {
    return body.context().wrap(msat_make_exists(body.context().raw(), variable.raw(), body.raw()));
}

/// A value for every symbol. It is a snapshot, which outlasts changes to its solver, and the solver itself.
class Model {
  public:
    /// A copy of a model of the C interface, which stays the caller's.
    Model(Context context, msat_model original)
        : context_(std::move(context)),
          model_(detail::checked(context_.raw(), infimum_copy_model(context_.raw(), original))) {}

    /// The value of any term: a literal, or for an array, stores into a constant array. Symbols that the
    /// search did not see get a default.
    Term evaluate(const Term &term) const {
        return context_.wrap(msat_model_eval(model_, term.raw()));
    }

    bool holds(const Term &formula) const {
        return evaluate(formula).as_bool();
    }

    /// The value of an Int or Real term, or the unsigned value of a bit-vector.
    Rational value(const Term &term) const {
        return evaluate(term).as_rational();
    }

    /// The constants that the solver assigned, in order of declaration, and then the function applications.
    std::vector<std::pair<Term, Term>> entries() const {
        detail::Shared<msat_model_iterator, msat_destroy_model_iterator> iterator(
            detail::checked(context_.raw(), msat_model_create_iterator(model_)));
        std::vector<std::pair<Term, Term>> pairs;
        for (msat_term key, value; msat_model_iterator_next(iterator, &key, &value) == 0;)
            pairs.emplace_back(context_.wrap(key), context_.wrap(value));
        return pairs;
    }

  private:
    Context context_;
    detail::Shared<msat_model, msat_destroy_model> model_;
};

/// An interval, ends included, that holds the infimum or supremum. An end is empty if no finite one is known.
struct Bounds {
    std::optional<Rational> lower, upper;
};

/// The objective's model has this value, and no model is better.
struct Attained {
    Rational value;
};

/// Models come arbitrarily close to this value, but none reaches it.
struct Approached {
    Rational value;
};

/// For every value there is a better model.
struct Unbounded {};

/// There is no model.
struct Infeasible {};

/// The bounds came as close as the option `opt.abort_interval` or `opt.abort_tolerance` asks.
struct Approximate {
    Bounds bounds;
};

/// A limit or an interruption ended the search.
struct Stopped {
    Bounds bounds;
    bool has_model;
};

/// What a search found out about one objective.
using Optimum = std::variant<Attained, Approached, Unbounded, Infeasible, Approximate, Stopped>;

/// The values that an objective may take. Minimizing searches `lower <= term < upper`, and maximizing
/// `lower < term <= upper`.
struct Range {
    std::optional<Rational> lower = {}, upper = {};
    /// Whether bit-vectors are ordered as two's complement numbers.
    bool is_signed = false;
};

namespace detail {

struct Goal {
    msat_objective key;
    Term term;
    bool is_signed;
    std::size_t depth;
    /// Once its scope is closed, the library may give the key to a later objective.
    bool is_live;
};

/// What a solver shares with its objectives, scopes and groups.
struct Session {
    Session(Context store, const Options &options)
        : context(std::move(store)), env(create_env(options, context.raw())) {}

    void pop() {
        succeed(env, msat_pop_backtrack_point(env));
        scopes.pop_back();
        retire_goals_from(scopes.size() + 1);
    }

    void retire_goals_from(std::size_t depth) {
        for (; !goals.empty() && goals.back()->depth >= depth; goals.pop_back())
            goals.back()->is_live = false;
    }

    /// Takes over a model that a call on `env` has returned.
    Model keep(msat_model model) const {
        return {context, Shared<msat_model, msat_destroy_model>(checked(env, model))};
    }

    Context context;
    Env env;
    std::vector<std::shared_ptr<Goal>> goals;
    /// For each open scope, how many were opened before it.
    std::vector<std::uint64_t> scopes;
    std::uint64_t pushes = 0;
    /// The interpolation group of the formulas that are added to none. Each reset drops it.
    std::shared_ptr<int> ungrouped;
    std::optional<std::string> reason_unknown;
};

inline Session &live(const std::shared_ptr<Session> &session) {
    if (!session)
        throw Error("the object is empty, or was moved from");
    return *session;
}

} // namespace detail

/// What a solver optimizes, until the scope that it was added in is closed.
class Objective {
  public:
    Objective() = default;

    /// The term that is optimized. For minmax and maxmin it is a new constant.
    Term term() const {
        detail::live(session_);
        return goal_->term;
    }

    /// What the latest search found. It lasts until the solver's next assertion, push or pop.
    Optimum optimum() const {
        msat_env env = asserted_in();
        // This fails if there are no results, which the status below cannot tell from a stopped search.
        std::optional<Rational> best = value(MSAT_OPTIMUM);
        msat_opt_result status = msat_objective_result(env, goal_->key);
        if (status == MSAT_OPT_UNSAT)
            return Infeasible{};
        if (status == MSAT_OPT_SAT_OPTIMAL) {
            if (!best)
                return Unbounded{};
            if (msat_objective_value_is_strict(env, goal_->key, MSAT_OPTIMUM))
                return Approached{*best};
            return Attained{*best};
        }
        Bounds bounds{value(MSAT_FINAL_LOWER), value(MSAT_FINAL_UPPER)};
        if (status == MSAT_OPT_SAT_APPROX)
            return Approximate{bounds};
        return Stopped{bounds, status == MSAT_OPT_SAT_PARTIAL};
    }

    /// The best model that the latest search found for this objective.
    Model model() const {
        msat_env env = asserted_in();
        return session_->keep(msat_objective_get_model(env, goal_->key));
    }

    // clang-format off
    friend bool operator==(const Objective &a, const Objective &b) { return a.goal_ == b.goal_; }
    friend bool operator!=(const Objective &a, const Objective &b) { return a.goal_ != b.goal_; }
    // clang-format on

  private:
    friend class Solver;

    Objective(std::shared_ptr<detail::Session> session, std::shared_ptr<detail::Goal> goal)
        : session_(std::move(session)), goal_(std::move(goal)) {}

    msat_env asserted_in() const {
        msat_env env = detail::live(session_).env;
        if (!goal_->is_live)
            throw Error("the objective's scope is closed");
        return env;
    }

    std::optional<Rational> value(msat_objective_value which) const {
        msat_env env = session_->env;
        int is_infinite = msat_objective_value_is_unbounded(env, goal_->key, which);
        if (is_infinite < 0)
            detail::fail(env);
        if (is_infinite)
            return std::nullopt;
        msat_term epsilon = msat_make_int_number(env, 0);
        Term number = session_->context.wrap(
            detail::checked(env, msat_objective_value_term(env, goal_->key, which, {}, epsilon)));
        return (goal_->is_signed && number.sort().width() ? signed_to_int(number) : number).as_rational();
    }

    std::shared_ptr<detail::Session> session_;
    std::shared_ptr<detail::Goal> goal_;
};

/// One step towards an optimum.
struct Progress {
    Objective objective;
    Bounds bounds;
    /// The better model, which may be kept. Empty if only a bound has moved.
    std::optional<Model> model;
};

/// Gets each better model and bound, and says whether the search should go on. It may build and evaluate
/// terms. An exception stops the search, and comes out of `solve`.
using Listener = std::function<bool(const Progress &)>;

enum class Answer {
    sat,    ///< There is a model, and the objectives are optimized.
    unsat,  ///< There is no model, or no further Pareto point.
    unknown ///< The search stopped early, and the next goes on from there.
};

/// How several objectives combine.
enum class Priority {
    box = MSAT_OPT_BOX,           ///< Each on its own, with its own model. This is the default.
    lexicographic = MSAT_OPT_LEX, ///< Each among the optima of those that were added before it.
    pareto = MSAT_OPT_PAR         ///< Each search gives a new point, until one gives `unsat`.
};

/// Closes a scope, with any that are open within it, unless it is closed already.
class [[nodiscard]] Scope {
  public:
    Scope(Scope &&) = default;
    Scope &operator=(Scope &&) = delete;

    ~Scope() {
        try {
            while (session_ && std::binary_search(session_->scopes.begin(), session_->scopes.end(), number_))
                session_->pop();
        } catch (const Error &) {
            // The solver is searching, or refuses all calls after an internal error. The scope stays open.
        }
    }

  private:
    friend class Solver;

    explicit Scope(std::shared_ptr<detail::Session> session)
        : session_(std::move(session)), number_(session_->scopes.back()) {}

    std::shared_ptr<detail::Session> session_;
    std::uint64_t number_;
};

/// Some of a solver's assertions, as one side of an interpolant.
class Group {
    friend class Solver;

    int number_ = -1;
    std::shared_ptr<int> ungrouped_then_;
};

/// A stack of scopes with assertions and objectives, and the results of the latest search. Those last until
/// the next assertion, push or pop. Use a solver from one thread at a time; `interrupt` is the exception.
class Solver {
  public:
    explicit Solver(const Context &context, const Options &options = {})
        : session_(std::make_shared<detail::Session>(context, options)) {}
    Solver(Solver &&) = default;
    Solver &operator=(Solver &&) = default;

    Context context() const {
        return detail::live(session_).context;
    }

    /// The env, for calls of the C interface. Leave scopes, objectives and groups to this class.
    msat_env raw() const {
        return detail::live(session_).env;
    }

    /// Requires `formula` to hold, until the current scope is closed.
    void add(const Term &formula) {
        succeed(msat_assert_formula(raw(), formula.raw()));
    }

    void add(const Term &formula, const Group &group) {
        msat_term handle = formula.raw();
        succeed(msat_set_itp_group(raw(), number_of(group)));
        int status = msat_assert_formula(raw(), handle);
        succeed(status | msat_set_itp_group(raw(), *session_->ungrouped));
    }

    /// Adds `weight` to the Real constant named `id` in every model in which `formula` is false, and gives
    /// that constant. Nothing is preferred until it is minimized or constrained.
    Term add_soft(const Term &formula, const Rational &weight, const std::string &id) {
        succeed(msat_assert_soft_formula(raw(), formula.raw(), context().number(weight).raw(),
                                         detail::c_str(id)));
        return context().real_constant(id);
    }

    /// The formulas of all open scopes, oldest first.
    std::vector<Term> assertions() const {
        return terms(msat_get_asserted_formulas);
    }

    /// The term is Int, Real or a bit-vector.
    Objective minimize(const Term &term, const Range &range = {}) {
        return pursue(range, range.is_signed ? msat_make_minimize_signed : msat_make_minimize, term.raw());
    }

    Objective maximize(const Term &term, const Range &range = {}) {
        return pursue(range, range.is_signed ? msat_make_maximize_signed : msat_make_maximize, term.raw());
    }

    /// Makes the largest of the terms least.
    Objective minmax(const std::vector<Term> &terms, const Range &range = {}) {
        return pursue(range, range.is_signed ? msat_make_minmax_signed : msat_make_minmax, terms.size(),
                      detail::raw(terms).data());
    }

    /// Makes the smallest of the terms greatest.
    Objective maxmin(const std::vector<Term> &terms, const Range &range = {}) {
        return pursue(range, range.is_signed ? msat_make_maxmin_signed : msat_make_maxmin, terms.size(),
                      detail::raw(terms).data());
    }

    void set_priority(Priority priority) {
        succeed(msat_set_opt_priority(raw(), static_cast<msat_opt_priority>(priority)));
    }

    /// Opens a scope for as long as the result lives.
    Scope scope() {
        push();
        return Scope(session_);
    }

    void push() {
        succeed(msat_push_backtrack_point(raw()));
        session_->scopes.push_back(session_->pushes++);
    }

    /// Closes the newest scope, with its assertions, soft constraints and objectives.
    void pop() {
        detail::live(session_).pop();
    }

    /// The number of open scopes.
    std::size_t depth() const {
        return detail::live(session_).scopes.size();
    }

    /// Drops all scopes, assertions, objectives and groups, and keeps the options and limits.
    void reset() {
        succeed(msat_reset_env(raw()));
        session_->scopes.clear();
        session_->retire_goals_from(0);
        session_->ungrouped.reset();
    }

    /// Limits the time of each later search. `std::nullopt` removes the limit.
    void set_time_limit(std::optional<std::chrono::duration<double>> limit) {
        // C takes 0 for no limit, and a deadline that has just run out must not mean that.
        double seconds = limit ? limit->count() : 0;
        succeed(infimum_set_time_limit(raw(), limit && seconds == 0 ? 1e-9 : seconds));
    }

    /// Limits the conflicts of each later search, which stops it at the same point in every run. 0 is no
    /// limit.
    void set_conflict_limit(std::uint64_t conflicts) {
        succeed(infimum_set_conflict_limit(raw(), conflicts));
    }

    /// Limits the memory of each later search, with what earlier ones have left. 0 is no limit.
    void set_memory_limit(std::uint64_t bytes) {
        succeed(infimum_set_memory_limit(raw(), bytes));
    }

    /// Makes the running search, or else the next one, give `unknown`. Any thread or signal handler may call
    /// it.
    void interrupt() const noexcept {
        if (session_)
            infimum_interrupt(session_->env);
    }

    /// Decides the assertions and optimizes the objectives. The assumptions hold for this search only.
    Answer solve(const std::vector<Term> &assumptions = {}, const Listener &listener = {}) {
        msat_env env = raw();
        // C has one result for a refused call and a stopped search.
        for (const Term &assumption : assumptions)
            if (assumption.sort() != context().bool_sort())
                throw Error("an assumption must be a formula of the solver's context");
        std::vector<msat_term> formulas = detail::raw(assumptions);
        // The listener may destroy this object, so nothing below uses it.
        Watch watch{session_, listener, nullptr};
        succeed(infimum_set_progress_callback(env, listener ? Watch::progressed : nullptr, &watch));
        msat_result result = msat_solve_with_assumptions(env, formulas.data(), formulas.size());
        infimum_set_progress_callback(env, nullptr, nullptr);
        watch.session->reason_unknown.reset();
        if (result == MSAT_UNKNOWN)
            watch.session->reason_unknown = msat_last_error_message(env);
        if (watch.thrown)
            std::rethrow_exception(watch.thrown);
        return result == MSAT_SAT ? Answer::sat : result == MSAT_UNSAT ? Answer::unsat : Answer::unknown;
    }

    /// At most `parts` cubes: formulas of which exactly one is true in any assignment. So the optimum is the
    /// best of the optima under each. It searches for a short while to choose them, and gives fewer where
    /// that finds the problem easy. The results of the latest search end.
    std::vector<Term> split(std::size_t parts, const std::vector<Term> &assumptions = {}) {
        std::vector<msat_term> formulas = detail::raw(assumptions);
        return terms([&](msat_env env, std::size_t *count) {
            return infimum_split(env, formulas.data(), formulas.size(), parts, count);
        });
    }

    /// Why the latest search gave `unknown`, if it did: "interrupted", for example.
    std::optional<std::string> reason_unknown() const {
        return detail::live(session_).reason_unknown;
    }

    /// The model of the latest search. Under `Priority::box`, see `Objective::model`.
    Model model() const {
        return detail::live(session_).keep(msat_get_model(raw()));
    }

    /// After `unsat`, assertions that conflict. Needs the option "unsat_core_generation".
    std::vector<Term> unsat_core() const {
        return terms(msat_get_unsat_core);
    }

    /// After `unsat`, assumptions that conflict with the assertions.
    std::vector<Term> unsat_assumptions() const {
        return terms(msat_get_unsat_assumptions);
    }

    /// A new, empty group. It lasts until `reset`.
    Group new_group() {
        if (!detail::live(session_).ungrouped) {
            int number = create_group();
            succeed(msat_set_itp_group(raw(), number));
            session_->ungrouped = std::make_shared<int>(number);
        }
        Group group;
        group.number_ = create_group();
        group.ungrouped_then_ = session_->ungrouped;
        return group;
    }

    /// After `unsat`, a formula over shared symbols that the groups imply, and that conflicts with all other
    /// assertions. Those for growing sets of groups form an inductive sequence. Needs the option
    /// "interpolation".
    Term interpolant(const std::vector<Group> &groups) {
        std::vector<int> numbers;
        for (const Group &group : groups)
            numbers.push_back(number_of(group));
        return context().wrap(
            detail::checked(raw(), msat_get_interpolant(raw(), numbers.data(), numbers.size())));
    }

    /// Proves the latest answer and its optima, for `check_certificate`. It writes two files: the problem as
    /// an SMT-LIB script, and a certificate for that script. It covers Booleans, linear real arithmetic and
    /// soft constraints, and refuses a Pareto front. Limits and `interrupt` stop it with an error.
    void write_certificate(const std::string &problem_path, const std::string &certificate_path) {
        succeed(
            infimum_write_certificate(raw(), detail::c_str(problem_path), detail::c_str(certificate_path)));
    }

    /// Counters and timings by name, for people to read. The names may change between releases.
    std::map<std::string, std::string> statistics() const {
        std::map<std::string, std::string> values;
        std::istringstream lines(detail::text(raw(), msat_get_search_stats(raw())));
        for (std::string name, value; lines >> name >> std::ws && std::getline(lines, value);)
            values[name] = value;
        return values;
    }

  private:
    /// An exception must not cross the library's frames, so it waits here until the search has stopped.
    struct Watch {
        std::shared_ptr<detail::Session> session;
        const Listener &listener;
        std::exception_ptr thrown;

        static int progressed(msat_env, const infimum_progress *step, void *data) noexcept {
            Watch &watch = *static_cast<Watch *>(data);
            try {
                return watch.thrown || !watch.listener(watch.describe(*step));
            } catch (...) {
                watch.thrown = std::current_exception();
                return 1;
            }
        }

        Progress describe(const infimum_progress &step) const {
            auto bound = [this](const infimum_value &value) {
                return value.infinity ? std::nullopt
                                      : std::optional(session->context.wrap(value.number).as_rational());
            };
            Progress progress{{}, {bound(step.lower), bound(step.upper)}, {}};
            for (const auto &goal : session->goals)
                if (goal->key.repr == step.objective.repr)
                    progress.objective = Objective(session, goal);
            if (step.model.repr)
                progress.model.emplace(session->context, step.model);
            return progress;
        }
    };

    void succeed(int status) const {
        detail::succeed(raw(), status);
    }

    template <class Make, class... Arguments>
    Objective pursue(const Range &range, Make make, Arguments... arguments) {
        auto bound = [this](const std::optional<Rational> &value) {
            return value ? context().number(*value).raw() : msat_term{};
        };
        msat_term lower = bound(range.lower), upper = bound(range.upper);
        msat_objective key = detail::checked(raw(), make(raw(), arguments...));
        bool failed =
            infimum_set_objective_bounds(raw(), key, lower, upper) || msat_assert_objective(raw(), key);
        // An objective that is asserted stays until its scope is closed.
        msat_destroy_objective(raw(), key);
        succeed(failed);
        detail::Goal goal{key, context().wrap(msat_objective_get_term(raw(), key)), range.is_signed, depth(),
                          true};
        return {session_, session_->goals.emplace_back(std::make_shared<detail::Goal>(std::move(goal)))};
    }

    template <class Get> std::vector<Term> terms(Get get) const {
        std::size_t count = 0;
        auto handles = detail::given(raw(), get(raw(), &count));
        std::vector<Term> wrapped;
        for (std::size_t i = 0; i < count; i++)
            wrapped.push_back(session_->context.wrap(handles[i]));
        return wrapped;
    }

    int create_group() {
        int number = msat_create_itp_group(raw());
        succeed(number < 0);
        return number;
    }

    int number_of(const Group &group) const {
        if (!group.ungrouped_then_ || group.ungrouped_then_ != detail::live(session_).ungrouped)
            throw Error("the group belongs to another solver, or went with a reset");
        return group.number_;
    }

    std::shared_ptr<detail::Session> session_;
};

/// Checks a certificate against an SMT-LIB script, as the program `infimum-check` does. Gives what is proved,
/// such as "check 1, objective 1: minimum 7/3", or throws an error that names the step that fails.
inline std::vector<std::string> check_certificate(const std::string &problem_path,
                                                  const std::string &certificate_path) {
    // It only carries the error message.
    detail::Env env = detail::create_env({}, {});
    std::istringstream lines(detail::text(
        env, infimum_check_certificate(env, detail::c_str(problem_path), detail::c_str(certificate_path))));
    std::vector<std::string> claims;
    for (std::string claim; std::getline(lines, claim);)
        claims.push_back(claim);
    return claims;
}

} // namespace infimum

template <> struct std::hash<infimum::Term> {
    std::size_t operator()(const infimum::Term &term) const {
        return std::hash<void *>()(term.raw().repr);
    }
};

template <> struct std::equal_to<infimum::Term> {
    bool operator()(const infimum::Term &a, const infimum::Term &b) const {
        return a.is(b);
    }
};

/// The order of creation within a context, so that a map is walked alike in every run.
template <> struct std::less<infimum::Term> {
    bool operator()(const infimum::Term &a, const infimum::Term &b) const {
        std::size_t first = msat_term_id(a.raw()), second = msat_term_id(b.raw());
        return first != second ? first < second : std::less<void *>()(a.raw().repr, b.raw().repr);
    }
};

#endif
