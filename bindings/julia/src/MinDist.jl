"""
The exact minimum distance of a linear code, through libmindist. The library is looked for at
`ENV["MINDIST_LIBRARY"]` (a file or its folder), and then where the system keeps libraries.
"""
module MinDist

export mindist

import Libdl

include("fields.jl")

const STOPPED_TIME_LIMIT = -9
const STOPPED_CANCELLED = -10
const LIBRARY = Ref{Ptr{Cvoid}}(C_NULL)

function symbol(name::Symbol)
    if LIBRARY[] == C_NULL
        path = get(ENV, "MINDIST_LIBRARY", Sys.isapple() ? "libmindist.0.dylib" : "libmindist.so.0")
        LIBRARY[] = Libdl.dlopen(isdir(path) ? joinpath(path, "libmindist." * Libdl.dlext) : path)
    end
    return Libdl.dlsym(LIBRARY[], name)
end

# An interrupt must not unwind through the library, so it is taken here, and cancels the search.
function take_interrupt(::Ptr{Cvoid}, ::Ptr{Cvoid})::Cint
    try
        reenable_sigint(() -> nothing)
        return 0
    catch
        return 1
    end
end

Base.@kwdef struct Options
    size::Csize_t = sizeof(Options)
    memory::Csize_t = 0
    time_limit::Cdouble = 0
    checkpoint_interval::Cdouble = 0
    seed::UInt64 = 0
    threads::Cint = 0
    algorithm::Cint = 0
    kernel::Cint = 0
    lower_bound::Cint = 0
    parity_check::Cint = 0
    no_symmetry::Cint = 0
    saved_rows::Cint = 0
    unrolling::Cint = 0
    scalar::Cint = 0
    automorphism_count::Cint = 0
    automorphisms::Ptr{Cint} = C_NULL
    word::Ptr{UInt8} = C_NULL
    proof::Ptr{Cchar} = C_NULL
    proof_size::Csize_t = 0
    progress::Ptr{Cvoid} = C_NULL
    user_data::Ptr{Cvoid} = C_NULL
    checkpoint::Ptr{Cchar} = C_NULL
    snapshot::Ptr{Cvoid} = C_NULL
    resume::Ptr{UInt8} = C_NULL
    resume_size::Csize_t = 0
end

Base.@kwdef struct Result
    size::Csize_t = sizeof(Result)
    estimated_seconds::Cdouble = 0
    dimension::Cint = 0
    lower::Cint = 0
    upper::Cint = 0
    has_word::Cint = 0
    assumed::Cint = 0
    kernel::Cint = 0
    message::NTuple{256,Cchar} = ntuple(_ -> Cchar(0), 256)
end

"""
    mindist(G; q=2, at_least=nothing, parity_check=false, threads=0, time_limit=0, memory=0, symmetry=true)

Returns `(; distance, lower, upper, word, dimension)` for the code spanned by the rows of `G`. `distance` is `nothing`
unless the bounds meet. With `at_least=d`, the search ends once `lower >= d` or `upper < d`. `time_limit` is in seconds.

An integer entry's base-p digits are its coefficients in the root of the Conway polynomial. A matrix of Oscar or Nemo,
or an array of their elements, names its own field, and `word` is then a vector of its elements.
"""
function mindist(G::AbstractMatrix{<:Integer}; q::Integer=2, at_least::Union{Integer,Nothing}=nothing,
                 parity_check::Bool=false, threads::Integer=0, time_limit::Real=0, memory::Integer=0,
                 symmetry::Bool=true)
    k, n = size(G)
    outside = isempty(G) ? nothing : findfirst(entry -> !(0 <= entry < min(q, 256)), G)
    outside === nothing || throw(ArgumentError("the entry $(G[outside]) at $(Tuple(outside)) is outside GF($q)"))
    # Julia stores columns together, and the library rows.
    entries = Matrix{UInt8}(permutedims(G))
    word = zeros(UInt8, n)
    result = Ref(Result())
    progress = @cfunction(take_interrupt, Cint, (Ptr{Cvoid}, Ptr{Cvoid}))
    status = GC.@preserve word begin
        options = Ref(Options(; word=pointer(word), threads, time_limit, memory, parity_check, no_symmetry=!symmetry,
                              progress))
        disable_sigint() do
            if at_least === nothing
                ccall(symbol(:mindist_gfq), Cint,
                      (Ptr{UInt8}, Cint, Cint, Cint, Ref{Options}, Ref{Result}),
                      entries, k, n, q, options, result)
            else
                ccall(symbol(:mindist_at_least), Cint,
                      (Ptr{UInt8}, Cint, Cint, Cint, Cint, Ref{Options}, Ref{Result}),
                      entries, k, n, q, at_least, options, result)
            end
        end
    end
    status == STOPPED_CANCELLED && throw(InterruptException())
    found = result[]
    if status < 0 && status != STOPPED_TIME_LIMIT
        error("mindist: ", String([byte % UInt8 for byte in Iterators.takewhile(!iszero, found.message)]))
    end
    return (distance=found.lower == found.upper ? Int(found.upper) : nothing,
            lower=Int(found.lower), upper=Int(found.upper),
            word=found.has_word != 0 ? Int.(word) : nothing,
            dimension=found.dimension >= 0 ? Int(found.dimension) : nothing)
end

function mindist(G; q::Union{Integer,Nothing}=nothing, options...)
    ring = ring_of(G)
    k, n = size(G)
    if is_characteristic_zero(ring)
        return mindist(Int[Int(G[i, j]) for i in 1:k, j in 1:n]; q=something(q, 2), options...)
    end
    elements = numbered_elements(ring)
    q in (nothing, length(elements)) || throw(ArgumentError("q is $q, but the matrix is over GF($(length(elements)))"))
    numbers = Dict(element => UInt8(number - 1) for (number, element) in enumerate(elements))
    found = mindist(UInt8[numbers[G[i, j]] for i in 1:k, j in 1:n]; q=length(elements), options...)
    return merge(found, (word=found.word === nothing ? nothing : elements[found.word .+ 1],))
end

end
