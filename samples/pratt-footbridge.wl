(* Pasarela Pratt de 12 m, para Art2D. Unidades: t y m. *)
nudos = 8; barras = 13; tipos = 2; ligaduras = 2; hipotesis = 2;
e = 2.1*^7;
coordenadas = Join[Table[{3 k, 0}, {k, 0, 4}], Table[{3 k, 2.25}, {k, 1, 3}]];
croquis = {
   {1, 2, 1}, {2, 3, 1}, {3, 4, 1}, {4, 5, 1},
   {1, 6, 1}, {6, 7, 1}, {7, 8, 1}, {8, 5, 1},
   {2, 6, 2}, {3, 7, 2}, {4, 8, 2}, {6, 3, 2}, {8, 3, 2}};
areas = {0.0018, 0.0009};
apoyos = {{1, 0, 0}, {5, 1, 0}};  (* 0 impedido, 1 libre *)
hipo[1] = Table[{k, 0, -2.4}, {k, 2, 4}];  (* tablero y peatones *)
hipo[2] = {{3, 0.5, -4}};  (* carretilla que frena *)
cargas = {hipo[1], hipo[2]};
