open OUnit2
open Infimum
open Support

let case name body =
  name >:: fun _ ->
  Context.with_ @@ fun context ->
  let options = [ ("unsat_core_generation", "true"); ("interpolation", "true") ] in
  Solver.with_ ~options context @@ fun solver ->
  List.iter (fun name -> ignore (Term.real_const context name)) [ "x"; "y"; "z" ];
  body solver (Term.parse context)

let typed_optima solver term =
  Solver.add solver (term "(and (>= (* 3 x) 7) (< x 5))");
  let least = Solver.minimize solver (term "x") and greatest = Solver.maximize solver (term "x") in
  let free = Solver.minimize solver (term "y") in
  refused (fun () -> Objective.optimum least);
  answers Sat solver;
  has_optimum (Attained (Q.of_ints 7 3)) least;
  same Q.to_string (Q.of_ints 7 3) (Model.q (Objective.model least) (Objective.term least));
  has_optimum (Approached (Q.of_int 5)) greatest;
  has_optimum Unbounded free;
  answers ~assuming:[ term "(< x 0)" ] Unsat solver;
  has_optimum Infeasible least;
  assert_bool "statistics" (Solver.statistics solver <> [])

let goals solver term =
  let word = Term.const "word" (Sort.bit_vector (Solver.context solver) 8) in
  Solver.add solver (term "(= (+ x y) 10)");
  let expected =
    [
      (5, Solver.minmax solver [ term "x"; term "y" ]);
      (6, Solver.maxmin solver [ term "x"; term "(+ y 2)" ]);
      (-4, Solver.minimize ~lower:(Q.of_int (-4)) ~upper:(Q.of_int 9) solver (term "x"));
      (255, Solver.maximize solver word);
      (-128, Solver.minimize ~signed:true solver word);
      (127, Solver.maxmin ~signed:true solver [ word ]);
    ]
  in
  answers Sat solver;
  List.iter (fun (value, objective) -> has_optimum (attained value) objective) expected;
  refused (fun () -> Solver.minmax solver [])

let priorities solver term =
  Solver.add solver (term "(<= 0 x 9)");
  let penalty = Solver.add_soft ~weight:(Q.of_int 2) solver ~id:"late" (term "(>= x 5)") in
  let late = Solver.minimize solver penalty in
  let least = Solver.minimize solver (term "x") in
  let point () = (Objective.optimum late, Objective.optimum least) in
  Solver.set_priority solver Lexicographic;
  answers Sat solver;
  assert_equal (attained 0, attained 5) (point ());
  Solver.set_priority solver Box;
  answers Sat solver;
  assert_equal (attained 0, attained 0) (point ());
  Solver.set_priority solver Pareto;
  let rec front points = if Solver.solve solver = Sat then front (point () :: points) else points in
  assert_equal [ (attained 0, attained 5); (attained 2, attained 0) ] (List.sort compare (front []))

let scopes solver term =
  Solver.add solver (term "(>= x 1)");
  let gone =
    Solver.scope solver @@ fun () ->
    Solver.push solver;
    Solver.add solver (term "(>= x 2)");
    Solver.minimize solver (term "x")
  in
  assert_raises Exit (fun () -> Solver.scope solver (fun () -> raise Exit));
  same_terms [ term "(>= x 1)" ] (Solver.assertions solver);
  Solver.scope solver (fun () -> Solver.pop solver; Solver.push solver);
  same string_of_int 1 (Solver.depth solver);
  let next = Solver.minimize solver (term "x") in
  answers Sat solver;
  has_optimum (attained 1) next;
  invalid (fun () -> Objective.optimum gone);
  Solver.reset solver;
  invalid (fun () -> Objective.model next);
  refused (fun () -> Solver.pop solver)

let cores solver term =
  List.iter (Solver.add solver) [ term "(>= x 1)"; term "(>= y 1)" ];
  answers ~assuming:[ term "(<= y 5)"; term "(<= x 0)" ] Unsat solver;
  same_terms [ term "(<= x 0)" ] (Solver.unsat_assumptions solver);
  same_terms [ term "(>= x 1)" ] (Solver.unsat_core solver);
  refused (fun () -> Solver.solve ~assuming:[ term "x" ] solver)

let interpolants solver term =
  let before = term "(and (>= x 0) (>= y (+ x 1)))" and after = term "(<= y z 0)" in
  let group = Solver.new_group solver in
  Solver.add ~group solver before;
  Solver.add solver after;
  answers Unsat solver;
  let interpolant = Solver.interpolant solver [ group ] and judge = Solver.create (Solver.context solver) in
  answers ~assuming:[ before; Term.not_ interpolant ] Unsat judge;
  answers ~assuming:[ interpolant; after ] Unsat judge;
  invalid (fun () -> Solver.interpolant judge [ group ]);
  Solver.reset solver;
  ignore (Solver.new_group solver);
  invalid (fun () -> Solver.add ~group solver before)

let limits solver _ =
  let objective = endless solver in
  Solver.interrupt solver;
  answers (Unknown "interrupted") solver;
  has_optimum (Stopped { bounds = { lower = Q.minus_inf; upper = Q.inf }; has_model = false }) objective;
  Solver.set_conflict_limit solver (Some 300);
  answers (Unknown "conflict limit reached") solver;
  (match Objective.optimum objective with
  | Stopped { bounds; has_model = true } -> same Q.to_string Q.one bounds.upper
  | _ -> assert_failure "expected a model");
  Solver.set_conflict_limit solver None;
  List.iter
    (fun seconds ->
      Solver.set_time_limit solver (Some seconds);
      answers (Unknown "time limit reached") solver)
    [ 0.005; 0. ];
  refused (fun () -> Solver.set_time_limit solver (Some (-1.)));
  invalid (fun () -> Solver.set_conflict_limit solver (Some (-1)))

let memory solver _ =
  ignore (endless solver);
  Solver.set_memory_limit solver (Some 1000);
  answers (Unknown "memory limit reached") solver;
  Solver.set_conflict_limit solver (Some 300);
  List.iter
    (fun bytes ->
      Solver.set_memory_limit solver bytes;
      answers (Unknown "conflict limit reached") solver)
    [ Some ((1 lsl 32) + 1000); None ];
  invalid (fun () -> Solver.set_memory_limit solver (Some 0))

let with_file body =
  let path = Filename.temp_file "infimum" "" in
  Fun.protect ~finally:(fun () -> Sys.remove path) (fun () -> body path)

let certificates solver term =
  with_file @@ fun problem ->
  with_file @@ fun stronger ->
  with_file @@ fun certificate ->
  Solver.add solver (term "(>= (* 3 x) 7)");
  ignore (Solver.minimize solver (term "x"));
  refused (fun () -> Solver.write_certificate solver ~problem ~certificate);
  answers Sat solver;
  Solver.write_certificate solver ~problem ~certificate;
  same (String.concat "\n")
    [ "check 1: sat"; "check 1, objective 1: minimum 7/3" ]
    (check_certificate ~problem ~certificate);
  invalid (fun () -> check_certificate ~problem ~certificate:(certificate ^ "\000"));
  Solver.add solver (term "(>= x 6)");
  answers Sat solver;
  Solver.write_certificate solver ~problem:stronger ~certificate;
  refused (fun () -> check_certificate ~problem ~certificate)

let approximate solver _ =
  let lenient = Solver.create ~options:[ ("opt.abort_interval", "5") ] (Solver.context solver) in
  let objective = endless lenient in
  answers Sat lenient;
  has_optimum (Approximate { lower = Q.zero; upper = Q.one }) objective

let progress solver _ =
  let objective = endless solver and kept = ref None in
  let on_progress (step : Solver.progress) =
    assert_bool "objective" (Objective.equal objective step.objective);
    kept := Option.map (fun model -> (model, step.bounds.upper)) step.model;
    Gc.compact ();
    if Option.is_some !kept then `Stop else `Continue
  in
  answers ~on_progress (Unknown "interrupted") solver;
  Solver.close solver;
  let model, upper = Option.get !kept in
  same Q.to_string upper (Model.q model (Objective.term objective))

let cubes solver _ =
  ignore (endless solver);
  let cubes = Solver.split solver 4 in
  same string_of_int 4 (List.length cubes);
  invalid (fun () -> Solver.split solver 0);
  Solver.reset solver;
  answers ~assuming:[ Term.Infix.not (Term.any (Solver.context solver) cubes) ] Unsat solver

let tests =
  "solving"
  >::: [
         case "optima are typed" typed_optima;
         case "goals of every kind" goals;
         case "soft constraints under each priority" priorities;
         case "scopes take their contents with them" scopes;
         case "cores" cores;
         case "cubes cover the problem" cubes;
         case "an interpolant separates a group from the rest" interpolants;
         case "limits stop a search with bounds" limits;
         case "a memory limit stops a search until it is removed" memory;
         case "a certificate proves its own problem only" certificates;
         case "a wide gap gives an approximate optimum" approximate;
         case "a listener sees models and may keep them" progress;
       ]
