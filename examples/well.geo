// A section through layered ground, 100 m wide and 40 m deep. The clay pinches out at x = 70.
// gmsh -2 well.geo
h = 6;
Point(1) = {0, -40, 0, h};   Point(2) = {100, -40, 0, h};
Point(3) = {100, -20, 0, h}; Point(4) = {100, 0, 0, h};
Point(5) = {30, 0, 0, h};    Point(6) = {10, 0, 0, h};
Point(7) = {0, 0, 0, h};     Point(8) = {0, -12, 0, h};
Point(9) = {0, -20, 0, h};   Point(10) = {70, -20, 0, h};
Point(11) = {62, -15, 0, h};
Line(1) = {1, 2};   Line(2) = {2, 3};    Line(3) = {3, 4};   Line(4) = {4, 5};
Line(5) = {5, 6};   Line(6) = {6, 7};    Line(7) = {7, 8};   Line(8) = {8, 9};
Line(9) = {9, 1};   Line(10) = {9, 10};  Line(11) = {10, 3};
Line(12) = {8, 11}; Line(13) = {11, 10};
Curve Loop(1) = {1, 2, -11, -10, 9};         Plane Surface(1) = {1};
Curve Loop(2) = {10, -13, -12, 8};           Plane Surface(2) = {2};
Curve Loop(3) = {11, 3, 4, 5, 6, 7, 12, 13}; Plane Surface(3) = {3};
Physical Surface("gravel") = {1};
Physical Surface("clay") = {2};
Physical Surface("sand") = {3};
Physical Curve("river") = {5};
Physical Curve("inland") = {2, 3};
