(* A theorem on the local repair of resources in a hexagonal (Eisenstein-Jacobi) network,
   written by ejcore. Save it as rule.v, and check it with: coqc rule.v

   To know what is proved, read the definitions and the theorems that stand outside the modules. *)

(* From Rocq 9 on, the library prefers a prefix that Coq 8 does not know. *)
Set Warnings "-unknown-warning".
Set Warnings "-deprecated-missing-stdlib".
Require Import Bool Lia List Permutation ZArith.
Import ListNotations.
Open Scope Z_scope.

(** * Part 1. Definitions, which are the same for every rule *)

(* The node (x, y) has its six neighbours at +-(1, 0), +-(0, 1) and +-(1, -1). *)
Definition node : Type := Z * Z.

Definition hops (p q : node) : Z :=
  let x := fst p - fst q in
  let y := snd p - snd q in
  Z.max (Z.max (Z.abs x) (Z.abs y)) (Z.abs (x + y)).

(* The cell (i, j) is the ball of radius t around the resource (i, j). The cells of the
   perfect lattice partition the nodes. Those of the paper's lattice overlap: it is generated
   by g1 = (t + 1, t) and g2 = (-t, 1), and is written here in the basis -g2, g1 + g2. *)
Definition cell : Type := Z * Z.

Inductive lattice : Type := Perfect | Paper.

Definition resource (L : lattice) (t : Z) (c : cell) : node :=
  let (i, j) := c in
  match L with
  | Perfect => (i * (t + 1) + j * (- t), i * t + j * (2 * t + 1))
  | Paper => (i * t + j * 1, i * (-1) + j * (t + 1))
  end.

(* Some hosts repair the failed cells if no host stands on a resource, whether failed or not,
   and every node of every failed cell has a host within t hops. *)
Definition repairs (L : lattice) (t : Z) (failed : list cell) (hosts : list node) : Prop :=
  (forall h c, In h hosts -> h <> resource L t c) /\
  (forall p c, In c failed -> hops p (resource L t c) <= t ->
     exists h, In h hosts /\ hops p h <= t).

Definition size (hosts : list node) : Z := Z.of_nat (length hosts).
