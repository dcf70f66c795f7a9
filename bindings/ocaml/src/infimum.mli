(** An exact Optimization Modulo Theories solver.

    Make a {!Context}, build {!Term}s in it, give them to a {!Solver}, and read each {!Objective}'s optimum.

    The collector releases everything: each value keeps alive what it needs. Closing only releases memory
    sooner. A closed value, a term of another context, or a string with a NUL raises [Invalid_argument], and
    [Marshal] refuses all of these types. *)

exception Error of string
(** The solver has refused a call, and is as it was before. The string is its message. *)

val version : string
(** Infimum's version, as "major.minor.patch". *)

val check_certificate : problem:string -> certificate:string -> string list
(** Checks the file [certificate] against the SMT-LIB script in the file [problem], as the program
    [infimum-check] does. It gives what is proved, such as ["check 1, objective 1: minimum 7/3"], or raises
    {!Error} with the step that fails. *)

(** A store of sorts, symbols and terms, which any number of solvers and threads may share. *)
module Context : sig
  type t

  val create : unit -> t

  val close : t -> unit
  (** Ends the use of the context and all that was made in it, and stops its searches. Its memory goes once
      its solvers and models are closed or collected too. Closing twice is harmless. *)

  val with_ : (t -> 'a) -> 'a
  (** Runs a function with a new context, which is then closed. *)
end

(** The types of terms. *)
module Sort : sig
  type t

  val bool : Context.t -> t

  val int : Context.t -> t
  (** A term of this sort may stand wherever a real one may. *)

  val real : Context.t -> t

  val bit_vector : Context.t -> int -> t
  (** Bit-vectors of this width. *)

  val array : t -> t -> t
  (** [array index element]. *)

  val float : Context.t -> exponent:int -> mantissa:int -> t
  (** The mantissa's width leaves out the hidden bit. Floats can be built, but not solved. *)

  val uninterpreted : Context.t -> string -> t

  val enum : Context.t -> string -> string list -> t
  (** [enum context name values] has exactly those values. {!Term.find} gives their terms. *)

  val width : t -> int option
  (** The number of bits of a bit-vector sort. *)

  val equal : t -> t -> bool
  val to_string : t -> string
  val pp : Format.formatter -> t -> unit
end

(** Formulas and expressions. They are immutable, and those of the same structure are {!equal}. An operand of
    the wrong sort raises {!Error}. The module suits [Map.Make] and [Hashtbl.Make]. *)
module Term : sig
  type t

  (** {1 Constants and literals} *)

  val const : string -> Sort.t -> t
  (** Declares a constant. The same name gives the same constant again, but only with the same sort. *)

  val bool_const : Context.t -> string -> t
  val int_const : Context.t -> string -> t
  val real_const : Context.t -> string -> t

  val find : Context.t -> string -> t option
  (** The constant or enumeration value that has this name. *)

  val of_bool : Context.t -> bool -> t
  val of_int : Context.t -> int -> t
  val of_z : Context.t -> Z.t -> t

  val of_q : Context.t -> Q.t -> t
  (** A numeral, whose sort is Int if it is whole. The value must be finite. *)

  (** {1 Formulas} *)

  val not_ : t -> t
  val and_ : t -> t -> t
  val or_ : t -> t -> t
  val xor : t -> t -> t
  val implies : t -> t -> t

  val all : Context.t -> t list -> t
  (** The conjunction. *)

  val any : Context.t -> t list -> t
  (** The disjunction. *)

  val ite : t -> t -> t -> t
  (** [ite condition then_ else_], for branches of any sort. *)

  val eq : t -> t -> t
  (** The formula that both are equal. *)

  val ne : t -> t -> t

  val distinct : Context.t -> t list -> t
  (** The formula that no two are equal. *)

  val variable : string -> Sort.t -> t
  (** A variable for {!forall} and {!exists}. Quantified formulas can be built, but not solved. *)

  val forall : t -> t -> t
  (** [forall variable body]. *)

  val exists : t -> t -> t

  (** {1 Arithmetic} *)

  val le : t -> t -> t
  val lt : t -> t -> t
  val ge : t -> t -> t
  val gt : t -> t -> t
  val add : t -> t -> t
  val sub : t -> t -> t
  val sum : Context.t -> t list -> t

  val mul : t -> t -> t
  (** Solving needs one factor to be a numeral. *)

  val scale : Q.t -> t -> t
  (** The product with a number. *)

  val div : t -> t -> t
  (** The quotient, without rounding. *)

  val ediv : t -> t -> t
  (** The integer quotient whose remainder is not negative. *)

  val erem : t -> t -> t
  (** The remainder of {!ediv}. *)

  val neg : t -> t
  val abs : t -> t
  val floor : t -> t

  (** Operators for a local open, as in [Term.Infix.(x + y <= z && not p)]. *)
  module Infix : sig
    val not : t -> t
    val ( && ) : t -> t -> t
    val ( || ) : t -> t -> t
    val ( = ) : t -> t -> t
    val ( <> ) : t -> t -> t
    val ( <= ) : t -> t -> t
    val ( < ) : t -> t -> t
    val ( >= ) : t -> t -> t
    val ( > ) : t -> t -> t
    val ( + ) : t -> t -> t
    val ( - ) : t -> t -> t
    val ( * ) : t -> t -> t
    val ( / ) : t -> t -> t
    val ( mod ) : t -> t -> t
    val ( ~- ) : t -> t
  end

  (** {1 Arrays} *)

  val select : t -> t -> t
  (** [select array index]. *)

  val store : t -> t -> t -> t
  (** [store array index element]. *)

  val const_array : Sort.t -> t -> t
  (** The array of this sort that has one element in every cell. *)

  (** {1 Bit-vectors} *)

  (** The operators are SMT-LIB's: those that start with [u] are unsigned, and those with [s] signed. *)
  module Bv : sig
    val literal : Context.t -> width:int -> Z.t -> t
    (** The value must fit the width, as an unsigned number or in two's complement. *)

    val lognot : t -> t
    val logand : t -> t -> t
    val logor : t -> t -> t
    val logxor : t -> t -> t
    val neg : t -> t
    val add : t -> t -> t
    val sub : t -> t -> t
    val mul : t -> t -> t
    val udiv : t -> t -> t
    val urem : t -> t -> t
    val sdiv : t -> t -> t
    val srem : t -> t -> t
    val smod : t -> t -> t
    val shl : t -> t -> t
    val lshr : t -> t -> t
    val ashr : t -> t -> t
    val ult : t -> t -> t
    val ule : t -> t -> t
    val slt : t -> t -> t
    val sle : t -> t -> t

    val concat : t -> t -> t
    (** [concat high low]. *)

    val extract : high:int -> low:int -> t -> t
    (** Both ends are included, and bit 0 is the lowest. *)

    val zero_extend : int -> t -> t
    (** Adds this many bits. *)

    val sign_extend : int -> t -> t
    val rotate_left : int -> t -> t
    val rotate_right : int -> t -> t

    val of_int : width:int -> t -> t
    (** The low bits of an Int term. *)

    val to_unsigned : t -> t
    (** The unsigned value, as an Int term. *)

    val to_signed : t -> t
  end

  (** {1 SMT-LIB} *)

  val apply : ?indices:int list -> Context.t -> string -> t list -> t
  (** Applies any built-in operator by its name, such as ["bvnand"] or ["fp.add"]. ["repeat"] with the
      indices [[3]] stands for [(_ repeat 3)]. *)

  val parse : Context.t -> string -> t
  (** Reads one term over the symbols declared so far. *)

  val parse_script : Context.t -> string -> t
  (** Reads a script, keeps its declarations, and gives the conjunction of its assertions. *)

  val to_script : t -> string
  (** A script that declares what the formula needs, and asserts it. *)

  val to_string : t -> string
  val pp : Format.formatter -> t -> unit

  (** {1 Inspection} *)

  val context_of : t -> Context.t
  val sort_of : t -> Sort.t

  val name_of : t -> string
  (** The name of the symbol at the root. That of a built-in operator is in backquotes. *)

  val arguments : t -> t list

  val to_bool : t -> bool option
  (** The value of the formula true or false. *)

  val to_q : t -> Q.t option
  (** The value of a numeral, or the unsigned value of a bit-vector literal. *)

  val substitute : (t * t) list -> t -> t
  (** Replaces the first of each pair by the second. *)

  val equal : t -> t -> bool

  val compare : t -> t -> int
  (** A total order, which may differ from run to run. *)

  val hash : t -> int
end

(** Uninterpreted functions. *)
module Func : sig
  type t

  val declare : string -> Sort.t list -> Sort.t -> t
  (** [declare name parameters result]. *)

  val apply : t -> Term.t list -> Term.t
  val name : t -> string
end

(** A value for every symbol. It is a snapshot, which outlasts its solver and any change to it. *)
module Model : sig
  type t

  val eval : t -> Term.t -> Term.t
  (** The value of any term: a literal, or for an array, stores into a constant array. Symbols that the search
      did not see get a default. *)

  val bool : t -> Term.t -> bool
  (** Whether a formula holds. *)

  val q : t -> Term.t -> Q.t
  (** The value of an Int or Real term, or the unsigned value of a bit-vector. *)

  val z : t -> Term.t -> Z.t
  (** {!q} for a whole number. *)

  val entries : t -> (Term.t * Term.t) list
  (** The constants that the solver assigned, in order of declaration, and then the function applications. *)

  val close : t -> unit
end

(** What a solver optimizes, until the scope that it was added in is closed. *)
module Objective : sig
  type t

  type bounds = { lower : Q.t; upper : Q.t }
  (** An interval, ends included, that holds the infimum or supremum. An end that is not known is
      [Q.minus_inf] or [Q.inf]. *)

  type optimum =
    | Attained of Q.t  (** The objective's model has this value, and no model is better. *)
    | Approached of Q.t  (** Models come arbitrarily close to this value, but none reaches it. *)
    | Unbounded  (** For every value there is a better model. *)
    | Infeasible  (** There is no model. *)
    | Approximate of bounds  (** As close as [opt.abort_interval] or [opt.abort_tolerance] asks. *)
    | Stopped of { bounds : bounds; has_model : bool }  (** A limit or an interruption ended the search. *)

  val optimum : t -> optimum
  (** What the latest search found. It lasts until the solver's next assertion, push or pop. *)

  val model : t -> Model.t
  (** The best model that the latest search found for this objective. *)

  val term : t -> Term.t
  (** The term that is optimized. For {!Solver.minmax} and {!Solver.maxmin} it is a new constant. *)

  val equal : t -> t -> bool
  val pp_optimum : Format.formatter -> optimum -> unit
end

(** A stack of scopes with assertions and objectives, and the results of the latest search. Those last until
    the next assertion, push or pop.

    A solver takes one call at a time, from any thread; a second raises [Invalid_argument]. {!interrupt} and
    {!close} work at any time. *)
module Solver : sig
  type t

  val create : ?options:(string * string) list -> Context.t -> t
  (** An example of an option is [("opt.strategy", "bin")]. *)

  val close : t -> unit
  (** A search that is running is interrupted, and releases the solver as it ends. *)

  val with_ : ?options:(string * string) list -> Context.t -> (t -> 'a) -> 'a
  (** Runs a function with a new solver, which is then closed. *)

  val context : t -> Context.t

  (** {1 Assertions and scopes} *)

  type group
  (** Some of a solver's assertions, as one side of an {!interpolant}. *)

  val new_group : t -> group
  (** It lasts until {!reset}. *)

  val add : ?group:group -> t -> Term.t -> unit
  (** Requires a formula to hold, until the current scope is closed. *)

  val add_soft : ?weight:Q.t -> t -> id:string -> Term.t -> Term.t
  (** Adds [weight], by default 1, to the Real constant named [id] in every model in which the formula is
      false, and gives that constant. Nothing is preferred until it is minimized or constrained. *)

  val assertions : t -> Term.t list
  (** The formulas of all open scopes, oldest first. *)

  val scope : t -> (unit -> 'a) -> 'a
  (** Runs a function in a new scope, which is then closed with any that the function left open. *)

  val push : t -> unit

  val pop : t -> unit
  (** Closes the newest scope, with its assertions, soft constraints and objectives. *)

  val depth : t -> int
  (** The number of open scopes. *)

  val reset : t -> unit
  (** Drops all scopes, assertions, objectives and groups, and keeps the options and limits. *)

  (** {1 Objectives}

      Their terms are Int, Real or bit-vectors, which [signed] orders as two's complement numbers. Minimizing
      searches [lower <= term < upper], and maximizing [lower < term <= upper]. *)

  val minimize : ?signed:bool -> ?lower:Q.t -> ?upper:Q.t -> t -> Term.t -> Objective.t
  val maximize : ?signed:bool -> ?lower:Q.t -> ?upper:Q.t -> t -> Term.t -> Objective.t

  val minmax : ?signed:bool -> ?lower:Q.t -> ?upper:Q.t -> t -> Term.t list -> Objective.t
  (** Makes the largest of the terms least. *)

  val maxmin : ?signed:bool -> ?lower:Q.t -> ?upper:Q.t -> t -> Term.t list -> Objective.t
  (** Makes the smallest of the terms greatest. *)

  type priority =
    | Box  (** Each objective is optimized on its own, and has its own model. This is the default. *)
    | Lexicographic  (** Each is optimized among the optima of those that were added before it. *)
    | Pareto  (** Each search gives a new point. [Unsat] ends the front, and the next starts over. *)

  val set_priority : t -> priority -> unit

  (** {1 Searching} *)

  type answer =
    | Sat  (** There is a model, and the objectives are optimized. *)
    | Unsat  (** There is no model, or no further Pareto point. *)
    | Unknown of string  (** The search stopped for this reason, and the next goes on from there. *)

  type progress = {
    objective : Objective.t;
    bounds : Objective.bounds;
    model : Model.t option;  (** The better model, which may be kept; [None] if only a bound has moved. *)
  }

  val solve : ?assuming:Term.t list -> ?on_progress:(progress -> [ `Continue | `Stop ]) -> t -> answer
  (** Decides the assertions and optimizes the objectives. The formulas of [assuming] hold for this search
      only. [on_progress] gets each better model and bound, and may build and evaluate terms.

      Other threads and signal handlers run meanwhile. An exception from a handler, such as [Sys.Break], or
      from [on_progress] stops the search and comes out of [solve]; the solver keeps its best model. *)

  val interrupt : t -> unit
  (** Makes the running search, or else the next one, end with [Unknown]. It never fails. *)

  val set_time_limit : t -> float option -> unit
  (** Limits each later search to this many seconds. *)

  val set_conflict_limit : t -> int option -> unit
  (** Limits each later search to a positive number of conflicts, which stops it at the same point in
      every run. *)

  val set_memory_limit : t -> int option -> unit
  (** Limits the memory of each later search, with what earlier ones have left, to a positive number of
      bytes. *)

  (** {1 Results} *)

  val model : t -> Model.t
  (** The model of the latest search. Under [Box], see {!Objective.model}. *)

  val unsat_core : t -> Term.t list
  (** After [Unsat], assertions that conflict. Needs the option ["unsat_core_generation"]. *)

  val unsat_assumptions : t -> Term.t list
  (** After [Unsat], assumptions that conflict with the assertions. *)

  val split : ?assuming:Term.t list -> t -> int -> Term.t list
  (** At most this many cubes: formulas of which exactly one is true in any assignment. So the optimum is the
      best of the optima under each. It searches for a short while to choose them, and gives fewer where that
      finds the problem easy. The results of the latest search end. *)

  val interpolant : t -> group list -> Term.t
  (** After [Unsat], a formula over shared symbols that the groups imply, and that conflicts with all other
      assertions. Those for growing lists of groups form an inductive sequence. Needs the option
      ["interpolation"]. Limits, and {!interrupt} from another thread, stop it with {!Error}. *)

  val write_certificate : t -> problem:string -> certificate:string -> unit
  (** Proves the latest answer and its optima, for {!check_certificate}. It writes two files: the problem as
      an SMT-LIB script, and a certificate for that script. It covers Booleans, linear real arithmetic and
      soft constraints, and refuses a Pareto front. It is stopped as {!interpolant} is. *)

  val statistics : t -> (string * string) list
  (** Counters and timings by name, for people to read. The names may change between releases. *)
end
