"""
The exact minimum distance of a linear or a quantum code, through libmindist. The library is looked for at
`ENV["MINDIST_LIBRARY"]` (a file or its folder), and then where the system keeps libraries.
"""
module MinDist

export additive_distance, css_distance, mindist, stabilizer_distance

import Libdl

include("fields.jl")

const STOPPED_TIME_LIMIT = -9
const STOPPED_CANCELLED = -10
const CODE_LINEAR = 0
const CODE_CSS = 1
const CODE_STABILIZER = 2
const CODE_ADDITIVE = 3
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
    code_kind::Cint = 0
    x_rows::Cint = 0
    sector::Cint = 0
    subsystem::Cint = 0
    row_starts::Ptr{Csize_t} = C_NULL
    columns::Ptr{Cint} = C_NULL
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

"What the rows of a matrix are, as the options of the same names say it."
Base.@kwdef struct Rows
    code_kind::Int = CODE_LINEAR
    x_rows::Int = 0
    sector::Int = 0
    subsystem::Bool = false
end

"""
    mindist(G; q=2, at_least=nothing, parity_check=false, threads=0, time_limit=0, memory=0, symmetry=true)

Returns `(; distance, lower, upper, word, dimension)` for the code spanned by the rows of `G`. `distance` is `nothing`
unless the bounds meet. With `at_least=d`, the search ends once `lower >= d` or `upper < d`. `time_limit` is in seconds.

An integer entry's base-p digits are its coefficients in the root of the Conway polynomial. A matrix of Oscar or Nemo,
or an array of their elements, names its own field, and `word` is then a vector of its elements.
"""
mindist(G; options...) = search(G, Rows(); options...)

"""
    css_distance(Hx, Hz; sector=nothing, subsystem=false, options...)

What `mindist` returns, for a CSS code: min(dX, dZ), a logical operator, and the logical qudits as `dimension`. The
further field `sector` is `:x` or `:z`, the kind of `word`. With `sector=:z` only the words of ker Hx outside the row
space of Hz count, and with `:x` the other way round. With `subsystem=true` the rows are gauge generators.
"""
function css_distance(Hx, Hz; sector::Union{Symbol,Nothing}=nothing, subsystem::Bool=false, options...)
    x_rows, n = size(Hx)
    n == size(Hz)[2] || throw(ArgumentError("Hx has length $n, and Hz has length $(size(Hz)[2])"))
    place = findfirst(==(sector), (nothing, :x, :z))
    place === nothing && throw(ArgumentError("the sector is :x, :z or nothing, not :$sector"))
    found = search(vcat(Hx, Hz), Rows(; code_kind=CODE_CSS, x_rows, sector=place - 1, subsystem); options...)
    found.word === nothing && return merge(found, (sector=nothing,))
    is_z = all(iszero, found.word[1:n])
    return merge(found, is_z ? (word=found.word[n+1:end], sector=:z) : (word=found.word[1:n], sector=:x))
end

"""
    stabilizer_distance(S; subsystem=false, options...)

The same for the stabilizer code whose generators are the rows (X|Z) of `S`. `word` is (X|Z) too.
"""
function stabilizer_distance(S; subsystem::Bool=false, options...)
    iseven(size(S)[2]) || throw(ArgumentError("rows (X|Z) have an even length, not $(size(S)[2])"))
    return search(S, Rows(; code_kind=CODE_STABILIZER, subsystem); options...)
end

"""
    additive_distance(G; options...)

The same for the additive code of all sums of the rows of `G`, which is over GF(4).
"""
additive_distance(G; options...) = search(G, Rows(code_kind=CODE_ADDITIVE); q=4, options...)

function search(G::AbstractMatrix{<:Integer}, rows::Rows; q::Integer=2, at_least::Union{Integer,Nothing}=nothing,
                parity_check::Bool=false, threads::Integer=0, time_limit::Real=0, memory::Integer=0,
                symmetry::Bool=true)
    k, columns = size(G)
    n = rows.code_kind == CODE_STABILIZER ? columns ÷ 2 : columns
    outside = isempty(G) ? nothing : findfirst(entry -> !(0 <= entry < min(q, 256)), G)
    outside === nothing || throw(ArgumentError("the entry $(G[outside]) at $(Tuple(outside)) is outside GF($q)"))
    # Julia stores columns together, and the library rows.
    entries = Matrix{UInt8}(permutedims(G))
    word = zeros(UInt8, rows.code_kind == CODE_CSS ? 2n : columns)
    result = Ref(Result())
    progress = @cfunction(take_interrupt, Cint, (Ptr{Cvoid}, Ptr{Cvoid}))
    status = GC.@preserve word begin
        options = Ref(Options(; word=pointer(word), threads, time_limit, memory, parity_check, no_symmetry=!symmetry,
                              progress, code_kind=rows.code_kind, x_rows=rows.x_rows, sector=rows.sector,
                              subsystem=rows.subsystem))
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

function search(G, rows::Rows; q::Union{Integer,Nothing}=nothing, options...)
    ring = ring_of(G)
    k, n = size(G)
    if is_characteristic_zero(ring)
        return search(Int[Int(G[i, j]) for i in 1:k, j in 1:n], rows; q=something(q, 2), options...)
    end
    elements = numbered_elements(ring)
    q in (nothing, length(elements)) || throw(ArgumentError("q is $q, but the matrix is over GF($(length(elements)))"))
    numbers = Dict(element => UInt8(number - 1) for (number, element) in enumerate(elements))
    found = search(UInt8[numbers[G[i, j]] for i in 1:k, j in 1:n], rows; q=length(elements), options...)
    return merge(found, (word=found.word === nothing ? nothing : elements[found.word .+ 1],))
end

end
