-- Two layers of a wall in series. The flux through it is 20 / (1 / 2 + 2 / 0.5) = 4.444.
CREATE ALIAS DC_FLUX FOR 'org.dualcell.examples.h2gis.Functions.flux';
CREATE ALIAS DC_CELLS FOR 'org.dualcell.examples.h2gis.Functions.cells';

CREATE TABLE ZONES (THE_GEOM GEOMETRY(POLYGON, 2154), NAME VARCHAR, DIFFUSION DOUBLE, SOURCE DOUBLE);
INSERT INTO ZONES VALUES
  (ST_GeomFromText('POLYGON ((0 0, 1 0, 1 1, 0 1, 0 0))', 2154), 'brick', 2, 0),
  (ST_GeomFromText('POLYGON ((1 0, 3 0, 3 1, 1 1, 1 0))', 2154), 'wool', 0.5, 0);

CREATE TABLE SIDES (THE_GEOM GEOMETRY(LINESTRING, 2154), NAME VARCHAR, U DOUBLE);
INSERT INTO SIDES VALUES
  (ST_GeomFromText('LINESTRING (0 0, 0 1)', 2154), 'inside', 20),
  (ST_GeomFromText('LINESTRING (3 0, 3 1)', 2154), 'outside', 0);

CREATE TABLE ANSWER AS SELECT * FROM DC_FLUX('ZONES', 'SIDES', 'inside', 1e-6);
CREATE TABLE CELLS AS SELECT * FROM DC_CELLS('ZONES', 'SIDES', 'inside', 1e-6);
