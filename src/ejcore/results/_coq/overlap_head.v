Definition sum {A : Type} (f : A -> Z) (items : list A) : Z :=
  fold_right (fun a rest => f a + rest) 0 items.

(* The integers from low to high. *)
Definition range (low high : Z) : list Z :=
  map (fun k => low + Z.of_nat k) (seq 0 (Z.to_nat (high + 1 - low))).

(* The nodes within t hops of the centre. *)
Definition nodes_near (t : Z) (centre : node) : list node :=
  let (x, y) := centre in
  filter (fun p => hops p centre <=? t) (list_prod (range (x - t) (x + t)) (range (y - t) (y + t))).

Definition same_node (p q : node) : {p = q} + {p <> q}.
Proof. decide equality; apply Z.eq_dec. Defined.

(* The failed region lists each node of the failed cells once. *)
Definition region (L : lattice) (t : Z) (failed : list cell) : list node :=
  nodup same_node (flat_map (fun c => nodes_near t (resource L t c)) failed).

(* A node's multiplicity is the number of hosts within t hops of it. The overlap is the paper's
   O(R): the sum, over the failed region, of each node's multiplicity less one. *)
Definition multiplicity (t : Z) (hosts : list node) (p : node) : Z :=
  size (filter (fun h => hops p h <=? t) hosts).

Definition overlap (L : lattice) (t : Z) (failed : list cell) (hosts : list node) : Z :=
  sum (fun p => multiplicity t hosts p - 1) (region L t failed).
