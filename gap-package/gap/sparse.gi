# Sparse matrices, which the package's functions take as records. The kernel extension reads each row as a list, or as a
# record of `indices` and `entries`.

MINDIST.IsSparse := matrix -> IsRecord( matrix ) and IsBound( matrix.indices );

MINDIST.SparseRows := function( matrix )
  local isIndex, row;
  if not ( Difference( RecNames( matrix ), [ "entries" ] ) = [ "indices", "ncols" ] and IsDenseList( matrix.indices ) ) then
    ErrorNoReturn( "MinDist: a sparse matrix has the components ncols, indices (a list for each row) and perhaps entries" );
  elif IsBound( matrix.entries ) and not ( IsDenseList( matrix.entries ) and Length( matrix.entries ) = Length( matrix.indices ) ) then
    ErrorNoReturn( "MinDist: entries must have a list for each row of indices" );
  fi;
  MINDIST.Natural( matrix.ncols, "ncols" );
  isIndex := index -> IsPosInt( index ) and index <= matrix.ncols;
  row := function( number )
    local indices, entries;
    indices := matrix.indices[ number ];
    if not ( IsDenseList( indices ) and ForAll( indices, isIndex ) ) then
      ErrorNoReturn( "MinDist: the indices of row ", number, " must be a list within [ 1 .. ", matrix.ncols, " ]" );
    elif not IsBound( matrix.entries ) then
      return rec( indices := indices, entries := ListWithIdenticalEntries( Length( indices ), 1 ) );
    fi;
    entries := matrix.entries[ number ];
    if not ( IsDenseList( entries ) and Length( entries ) = Length( indices ) ) then
      ErrorNoReturn( "MinDist: row ", number, " must have one entry for each of its indices" );
    fi;
    return rec( indices := indices, entries := entries );
  end;
  return List( [ 1 .. Length( matrix.indices ) ], row );
end;

# The lists of entries that may name a field.
MINDIST.StoredEntries := rows -> Concatenation(
  Filtered( rows, row -> not IsRecord( row ) ),
  List( Filtered( rows, row -> IsRecord( row ) and Length( row.entries ) > 0 ), row -> row.entries ) );

# Turns a row x1 z1 x2 z2 on n qudits into (X|Z).
MINDIST.Deinterleaved := function( row, n )
  if IsRecord( row ) then
    return rec( indices := List( row.indices, j -> QuoInt( j + 1, 2 ) + n * ( 1 - j mod 2 ) ), entries := row.entries );
  fi;
  return Concatenation( row{ [ 1, 3 .. 2 * n - 1 ] }, row{ [ 2, 4 .. 2 * n ] } );
end;
