<PAMDataset>
  <GeoTransform>  5.0000000000000000e+05,  1.0000000000000000e+01,  0.0000000000000000e+00,  4.1001800000000000e+06,  0.0000000000000000e+00, -1.0000000000000000e+01</GeoTransform>
  <PAMRasterBand band="1">
    <NoDataValue>-9.99900000000000E+03</NoDataValue>
    <Offset>3</Offset>
    <Scale>0.25</Scale>
  </PAMRasterBand>
</PAMDataset>
