# Numbers the elements of a field of Oscar or Nemo. Those packages are not loaded here: their functions are found
# through the types, and the numbering rests on the field's arithmetic alone.

# The Conway polynomials, lowest coefficient first and without the leading 1.
const CONWAY = Dict(
    4 => [1, 1], 8 => [1, 1, 0], 16 => [1, 1, 0, 0], 32 => [1, 0, 1, 0, 0], 64 => [1, 1, 0, 1, 1, 0],
    128 => [1, 1, 0, 0, 0, 0, 0], 256 => [1, 0, 1, 1, 1, 0, 0, 0], 9 => [2, 2], 27 => [1, 2, 0], 81 => [2, 0, 0, 2],
    243 => [1, 2, 0, 0, 0], 25 => [2, 4], 125 => [3, 3, 0], 49 => [3, 6], 121 => [2, 7], 169 => [2, 12])

function call_host(name::Symbol, object)
    host = parentmodule(typeof(object))
    isdefined(host, name) || throw(ArgumentError("expected a matrix of integers or over a finite field, and found a " *
                                                 string(typeof(object))))
    return getfield(host, name)(object)
end

ring_of(G) = call_host(:base_ring, G)

function ring_of(G::AbstractMatrix)
    isempty(G) && throw(ArgumentError("an empty array names no field; give it the element type Int"))
    applicable(parent, first(G)) || throw(ArgumentError("the entries are of type $(typeof(first(G))), not integers"))
    ring = parent(first(G))
    all(entry -> parent(entry) == ring, G) || throw(ArgumentError("the entries are in different fields"))
    return ring
end

is_characteristic_zero(ring) = call_host(:characteristic, ring) == 0

"The elements in the order of the library's numbers. Any root of the Conway polynomial gives an isomorphism."
function numbered_elements(field)
    applicable(iterate, field) || throw(ArgumentError("$field is not a finite field"))
    elements = [element for element in Iterators.take(field, 257)]
    q, p = length(elements), Int(call_host(:characteristic, field))
    q <= 256 || throw(ArgumentError("the field must have at most 256 elements"))
    modulus = get(CONWAY, q, [0])
    evaluate(coefficients, x) = foldr((c, rest) -> c * one(field) + x * rest, coefficients; init=zero(field))
    root = findfirst(x -> iszero(evaluate([modulus; 1], x)), elements)
    if root !== nothing && p^length(modulus) == q && all(divisor -> p % divisor != 0, 2:p-1)
        return [evaluate(digits(number; base=p), elements[root]) for number in 0:q-1]
    end
    throw(ArgumentError("$field is not a finite field"))
end
