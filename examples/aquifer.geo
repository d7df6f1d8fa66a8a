// A valley of 2 by 1.5 km in map coordinates. A river crosses it from south to north.
x = 412000; y = 5630000; h = 120;
Point(1) = {x, y, 0, h}; Point(2) = {x + 900, y, 0, h}; Point(3) = {x + 2000, y, 0, h};
Point(4) = {x + 2000, y + 1500, 0, h}; Point(5) = {x + 1200, y + 1500, 0, h}; Point(6) = {x, y + 1500, 0, h};
Point(7) = {x + 1100, y + 500, 0, h}; Point(8) = {x + 950, y + 1000, 0, h};
For k In {1:6}
  Line(k) = {k, k % 6 + 1};
EndFor
Line(7) = {2, 7}; Line(8) = {7, 8}; Line(9) = {8, 5};
Curve Loop(1) = {1, 7, 8, 9, 5, 6}; Plane Surface(1) = {1};
Curve Loop(2) = {2, 3, 4, -9, -8, -7}; Plane Surface(2) = {2};
Physical Surface("west bank") = {1};
Physical Surface("east bank") = {2};
Physical Curve("river") = {7:9};
Physical Curve("hills") = {6};
