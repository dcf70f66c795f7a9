open Session

type t = Session.t
type answer = Sat | Unsat | Unknown of string
type priority = Box | Lexicographic | Pareto
type progress = { objective : Objective.t; bounds : Objective.bounds; model : Model.t option }
type group = { number : int; solver : t; ungrouped_then : int ref }

let create = create
let context solver = solver.context

let interrupt solver =
  Owner.use_or ~closed:ignore solver.owner (fun env -> ignore (Raw.infimum_interrupt env))

let close solver =
  interrupt solver;
  Owner.close solver.owner

let with_ ?options context body =
  let solver = create ?options context in
  Fun.protect ~finally:(fun () -> close solver) (fun () -> body solver)

let own solver term = Context.own solver.context term
let terms solver get = Context.wrap_all solver.context (use solver (fun env -> Call.given env (get env)))

(* Assertions *)

let new_group solver =
  use solver @@ fun env ->
  let create () = match Raw.msat_create_itp_group env with -1 -> Call.fail env | number -> number in
  if solver.ungrouped = None then begin
    let number = create () in
    Call.status env (Raw.msat_set_itp_group env number);
    solver.ungrouped <- Some (ref number)
  end;
  { number = create (); solver; ungrouped_then = Option.get solver.ungrouped }

let number_in solver group =
  match solver.ungrouped with
  | _ when group.solver != solver -> Call.misuse "the group belongs to another solver"
  | Some now when now == group.ungrouped_then -> group.number
  | _ -> Call.misuse "the group went with a reset"

let add ?group solver formula =
  let formula = own solver formula in
  run solver @@ fun env ->
  match group with
  | None -> Raw.msat_assert_formula env formula
  | Some group ->
      Call.status env (Raw.msat_set_itp_group env (number_in solver group));
      let status = Raw.msat_assert_formula env formula in
      status lor Raw.msat_set_itp_group env !(group.ungrouped_then)

let add_soft ?(weight = Q.one) solver ~id formula =
  run solver (fun env -> Raw.msat_assert_soft_formula env (own solver formula) (Call.numeral env weight) id);
  Term.real_const solver.context id

let assertions solver = terms solver Raw.msat_get_asserted_formulas

(* Objectives *)

let pursue (unsigned, signed_variant) ?(signed = false) ?lower ?upper solver goal : Objective.t =
  use solver @@ fun env ->
  let bound = function None -> Raw.null () | Some value -> Call.numeral env value in
  let lower = bound lower and upper = bound upper in
  let key = Call.handle env ((if signed then signed_variant else unsigned) env goal) in
  Fun.protect ~finally:(fun () -> Raw.msat_destroy_objective env key) @@ fun () ->
  Call.status env (Raw.infimum_set_objective_bounds env key lower upper);
  Call.status env (Raw.msat_assert_objective env key);
  let term = Context.{ address = Raw.msat_objective_get_term env key; context = solver.context } in
  let goal = { key; term; is_signed = signed; is_live = true } in
  solver.scope.goals <- goal :: solver.scope.goals;
  Objective.{ goal; session = solver }

let of_one makers ?signed ?lower ?upper solver term =
  pursue makers ?signed ?lower ?upper solver (own solver term)

let of_many (unsigned, signed_variant) ?signed ?lower ?upper solver terms =
  let counted make env terms = make env (Array.length terms) terms in
  let terms = Context.own_all solver.context terms in
  pursue (counted unsigned, counted signed_variant) ?signed ?lower ?upper solver terms

let minimize = of_one (Raw.msat_make_minimize, Raw.msat_make_minimize_signed)
let maximize = of_one (Raw.msat_make_maximize, Raw.msat_make_maximize_signed)
let minmax = of_many (Raw.msat_make_minmax, Raw.msat_make_minmax_signed)
let maxmin = of_many (Raw.msat_make_maxmin, Raw.msat_make_maxmin_signed)

let set_priority solver priority =
  let code =
    match priority with
    | Box -> Raw.msat_opt_box
    | Lexicographic -> Raw.msat_opt_lex
    | Pareto -> Raw.msat_opt_par
  in
  run solver (fun env -> Raw.msat_set_opt_priority env code)

(* Scopes *)

let push solver =
  use solver @@ fun env ->
  Call.status env (Raw.msat_push_backtrack_point env);
  solver.outer_scopes <- solver.scope :: solver.outer_scopes;
  solver.scope <- { goals = [] }

let pop solver =
  use solver @@ fun env ->
  Call.status env (Raw.msat_pop_backtrack_point env);
  retire solver.scope;
  solver.scope <- List.hd solver.outer_scopes;
  solver.outer_scopes <- List.tl solver.outer_scopes

let scope solver body =
  push solver;
  let opened = solver.scope in
  let finally () =
    while (not (is_closed solver)) && List.memq opened (solver.scope :: solver.outer_scopes) do
      pop solver
    done
  in
  Fun.protect ~finally body

let depth solver = use solver Raw.msat_num_backtrack_points

let reset solver =
  use solver @@ fun env ->
  Call.status env (Raw.msat_reset_env env);
  List.iter retire (solver.scope :: solver.outer_scopes);
  solver.scope <- { goals = [] };
  solver.outer_scopes <- [];
  solver.ungrouped <- None

(* Searching *)

let limit = function
  | None -> 0
  | Some amount -> if amount > 0 then amount else Call.misuse "a limit cannot be %d" amount

let set_conflict_limit solver conflicts =
  run solver (fun env -> Raw.infimum_set_conflict_limit env (limit conflicts))

let set_memory_limit solver bytes = run solver (fun env -> Raw.infimum_set_memory_limit env (limit bytes))

let set_time_limit solver seconds =
  (* C takes 0 for no limit, and a deadline that has just run out must not mean that. *)
  let seconds = match seconds with None -> 0. | Some 0. -> min_float | Some seconds -> seconds in
  run solver (fun env -> Raw.infimum_set_time_limit env seconds)

type listener = Raw.msat_objective -> Raw.msat_term -> Raw.msat_term -> Raw.msat_model -> bool

external search : Context.t -> Raw.msat_env -> Raw.msat_term array -> listener option -> int
  = "infimum_ml_search"

let listener solver on_progress : listener =
 fun key lower upper lent ->
  let in_scope scope = List.find_opt (fun goal -> goal.key = key) scope.goals in
  let goal = Option.get (List.find_map in_scope (solver.scope :: solver.outer_scopes)) in
  let bound numeral infinity = if Raw.is_null numeral then infinity else Call.rational numeral in
  let bounds = Objective.{ lower = bound lower Q.minus_inf; upper = bound upper Q.inf } in
  match if Raw.is_null lent then None else Some (Model.copy_of solver.context lent) with
  | model -> on_progress { objective = { goal; session = solver }; bounds; model } = `Continue
  | exception Invalid_argument _ when is_closed solver -> false

let solve ?(assuming = []) ?on_progress solver =
  let formulas = Context.own_all solver.context assuming in
  use solver @@ fun env ->
  (* C has one result for a refused call and a stopped search. *)
  if Array.exists (fun term -> Raw.msat_is_bool_type env (Raw.msat_term_get_type term) = 0) formulas then
    Call.refuse "an assumption must have sort Bool";
  let result = search solver.context env formulas (Option.map (listener solver) on_progress) in
  if result = Raw.msat_sat then Sat
  else if result = Raw.msat_unsat then Unsat
  else Unknown (Raw.msat_last_error_message env)

let split ?(assuming = []) solver parts =
  let formulas = Context.own_all solver.context assuming and parts = limit (Some parts) in
  terms solver (fun env -> Raw.infimum_split env formulas (Array.length formulas) parts)

(* Results *)

let model solver = use solver (fun env -> Model.keep solver.context env (Raw.msat_get_model env))
let unsat_core solver = terms solver Raw.msat_get_unsat_core
let unsat_assumptions solver = terms solver Raw.msat_get_unsat_assumptions

let interpolant solver groups : Term.t =
  use solver @@ fun env ->
  let numbers = Array.map (number_in solver) (Array.of_list groups) in
  let address = Call.handle env (Raw.msat_get_interpolant env numbers (Array.length numbers)) in
  Context.{ address; context = solver.context }

let write_certificate solver ~problem ~certificate =
  run solver (fun env -> Raw.infimum_write_certificate env problem certificate)

let statistics solver =
  use solver (fun env -> Call.given env (Raw.msat_get_search_stats env))
  |> String.split_on_char '\n'
  |> List.filter_map (fun line ->
         match String.split_on_char ' ' line with
         | name :: (_ :: _ as value) -> Some (name, String.concat " " value)
         | _ -> None)
