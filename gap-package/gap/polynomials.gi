# Codes by their polynomials: a text in the library's notation, or a record of GAP's polynomials that is written as one.

MINDIST.HasPolynomials := subject -> IsString( subject ) and not IsEmpty( subject )
                                     or IsRecord( subject ) and IsBound( subject.polynomials );

# Lowest first. A polynomial may also be given as that list, as a codeword, or as a constant.
MINDIST.Coefficients := function( polynomial )
  if IsCodeword( polynomial ) then
    return VectorCodeword( polynomial );
  elif IsRationalFunction( polynomial ) and IsUnivariatePolynomial( polynomial ) then
    return CoefficientsOfUnivariatePolynomial( polynomial );
  elif IsFFE( polynomial ) or IsInt( polynomial ) then
    return [ polynomial ];
  elif IsDenseList( polynomial ) and ForAll( polynomial, x -> IsFFE( x ) or IsInt( x ) ) then
    return polynomial;
  fi;
  ErrorNoReturn( "MinDist: expected a polynomial in one variable, or the list of its coefficients" );
end;

MINDIST.Spelled := function( coefficients, field )
  local root;
  root := Z( field.q );
  return String( List( One( root ) * coefficients, function( x )
    if IsZero( x ) then
      return 0;
    elif x^field.q <> x then
      ErrorNoReturn( "MinDist: the coefficient ", x, " is not in the field" );
    fi;
    return field.powers[ LogFFE( x, root ) + 1 ];
  end ) );
end;

# Returns the `text`, and the `n`, `q` and `kind` of its code.
MINDIST.TextOfRecord := function( code, options )
  local rows, twist, all, field;
  if not ( IsSubset( [ "circulant", "polynomials", "twist" ], RecNames( code ) ) and IsBound( code.circulant )
           and IsPosInt( code.circulant ) and IsDenseList( code.polynomials ) and not IsEmpty( code.polynomials ) ) then
    ErrorNoReturn( "MinDist: a quasi-twisted code has a size circulant, a list of polynomials, and perhaps a twist" );
  fi;
  rows := code.polynomials;
  if not ForAll( rows, row -> IsList( row ) and not IsCodeword( row ) and ForAny( row, x -> IsList( x ) or IsRationalFunction( x ) ) ) then
    rows := [ rows ];
  fi;
  rows := List( rows, row -> List( row, MINDIST.Coefficients ) );
  twist := [ 1 ];
  if IsBound( code.twist ) then
    twist := MINDIST.Coefficients( code.twist );
  fi;
  all := Filtered( Concatenation( Concatenation( rows ), [ twist ] ), list -> not IsEmpty( list ) );
  if ForAny( all, IsFFECollection ) then
    all := Filtered( all, IsFFECollection );
  fi;
  field := MINDIST.Field( MINDIST.FieldSize( all, options ) );
  rows := List( rows, row -> List( row, coefficients -> MINDIST.Spelled( coefficients, field ) ) );
  return rec( n := code.circulant * Length( rows[ 1 ] ), q := field.q, kind := 0,
              text := Concatenation( "quasi_twisted(", String( code.circulant ), ",", MINDIST.Spelled( twist, field ), ",",
                                     JoinStringsWithSeparator( List( rows, JoinStringsWithSeparator ), ";" ), ")" ) );
end;

MINDIST.FromPolynomials := function( subject, given )
  local started, options, sector, code, q, input;
  started := NanosecondsSinceEpoch();
  options := MINDIST.WithDefaults( given );
  sector := MINDIST.TakeOption( options, "sector", [ fail, "x", "z" ] );
  if IsBound( given.parityCheck ) then
    ErrorNoReturn( "MinDist: the option parityCheck is for matrices" );
  elif IsRecord( subject ) then
    code := MINDIST.TextOfRecord( subject, options );
  else
    q := 0;
    if IsBound( options.field ) then
      q := MINDIST.FieldSize( [ ], options );
    fi;
    code := MINDIST_DESCRIBE( CopyToStringRep( subject ), q );
    code.text := subject;
  fi;
  if IsBound( code.message ) then
    ErrorNoReturn( "MinDist: ", code.message );
  elif code.n > 2^20 then
    return fail;
  fi;
  input := MINDIST.Input( CopyToStringRep( code.text ), code.n, code.q, options, started );
  input.hasPolynomials := true;
  input.options.sector := sector;
  if code.kind = MINDIST.codeKinds.css then
    input.wordLength := 2 * code.n;
    input.options.xRows := code.n / 2;
  fi;
  return input;
end;
