"""
The exact minimum distance of a linear or a quantum code, through libmindist. The library is looked for at
`ENV["MINDIST_LIBRARY"]` (a file or its folder), and then where the system keeps libraries.
"""
module MinDist

export additive_distance, css_distance, mindist, stabilizer_distance

import Libdl, SparseArrays
using LinearAlgebra: Adjoint, Transpose
using SparseArrays: SparseMatrixCSC, SparseVector, nonzeros, nzrange, rowvals, sparse

include("fields.jl")
include("matrices.jl")
include("pauli.jl")
include("input.jl")

const STOPPED_TIME_LIMIT = -9
const STOPPED_CANCELLED = -10
const CODE_LINEAR = 0
const CODE_CSS = 1
const CODE_STABILIZER = 2
const CODE_ADDITIVE = 3
const SECTOR_X = 1
const SECTOR_Z = 2
const STATEMENT_SIZE = 1024
const Problem = Ptr{Cvoid}
const LIBRARY = Ref{Ptr{Cvoid}}(C_NULL)

function open_library()
    given = get(ENV, "MINDIST_LIBRARY", "")
    installed = Sys.isapple() ? "libmindist.0.dylib" : "libmindist.so.0"
    path = isempty(given) ? installed : isdir(given) ? joinpath(given, "libmindist." * Libdl.dlext) : given
    try
        return Libdl.dlopen(path)
    catch failure
        failure isa ErrorException || rethrow()
        state = isempty(given) ? "is not set" : "is $(repr(given))"
        error("mindist: the library could not be loaded, and MINDIST_LIBRARY $state. Run `make install`, and set ",
              "MINDIST_LIBRARY to the library's file or folder.\n", failure.msg)
    end
end

function symbol(name::Symbol)
    LIBRARY[] == C_NULL && (LIBRARY[] = open_library())
    found = Libdl.dlsym(LIBRARY[], name; throw_error=false)
    if found === nothing
        LIBRARY[] = C_NULL
        error("mindist: the library has no function $name; set MINDIST_LIBRARY to the file or folder of libmindist")
    end
    return found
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
    target::Csize_t = 0
    certificate::Ptr{Cchar} = C_NULL
    statement::Ptr{Cchar} = C_NULL
    statement_size::Csize_t = 0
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
    least_seconds::Cdouble = 0
    most_seconds::Cdouble = 0
    counted_weight::Cint = 0
    resumed::Cint = 0
    found_after::Cdouble = 0
    times_met_again::UInt64 = 0
    probability::Cdouble = 0
end

"What the rows of a matrix are, as the options of the same names say it."
Base.@kwdef struct Rows
    code_kind::Int = CODE_LINEAR
    x_rows::Int = 0
    sector::Int = 0
    subsystem::Bool = false
end

"The options that every function takes."
struct Question
    at_least::Union{Int,Nothing}
    parity_check::Bool
    threads::Int
    time_limit::Float64
    memory::UInt
    symmetry::Bool
    restriction::Union{Restriction,Nothing}
    certificate::Union{String,Nothing}
end

Question(code::Input, q; at_least::Union{Integer,Nothing}=nothing, parity_check::Bool=false, threads::Integer=0,
         time_limit::Real=0, memory::Integer=0, symmetry::Bool=true, logicals=nothing, outside=nothing,
         certificate::Union{AbstractString,Nothing}=nothing) =
    Question(at_least, parity_check, threads, time_limit, memory, symmetry, read_restriction(code, q, logicals, outside),
             certificate === nothing ? nothing : String(certificate))

"The same question with less time. A limit of zero would mean none."
function after(question::Question, seconds::Float64)
    left = question.time_limit > 0 ? max(question.time_limit - seconds, 1e-6) : question.time_limit
    return Question(question.at_least, question.parity_check, question.threads, left, question.memory,
                    question.symmetry, question.restriction, question.certificate)
end

"The same question, whose certificate has the name of a sector as its last extension."
function for_sector(question::Question, sector::Symbol)
    certificate = question.certificate === nothing ? nothing : "$(question.certificate).$sector"
    return Question(question.at_least, question.parity_check, question.threads, question.time_limit, question.memory,
                    question.symmetry, question.restriction, certificate)
end

"What one call of the library found."
struct Bounds
    lower::Int
    upper::Int
    word::Union{Vector{Int},Nothing}
    dimension::Union{Int,Nothing}
    statement::Union{String,Nothing}
end

"A result has the field `statement` only if a certificate was asked for."
with_statement(result, statement, question::Question) =
    question.certificate === nothing ? result : (; result..., statement)

"""
    mindist(G; q=2, at_least=nothing, parity_check=false, threads=0, time_limit=0, memory=0, symmetry=true,
            logicals=nothing, outside=nothing, certificate=nothing)

Returns `(; distance, lower, upper, word, dimension)` for the code spanned by the rows of `G`. `distance` is `nothing`
unless the bounds meet. With `at_least=d`, the search ends once `lower >= d` or `upper < d`. `time_limit` is in seconds.

An integer entry's base-p digits are its coefficients in the root of the Conway polynomial. It may be negative if a
prime `q` is given. A sparse matrix of integers stays sparse, and so do its transposes and views. A matrix of Oscar or
Nemo, or an array of their elements, names its own field, and `word` is then a vector of its elements.

With `logicals`, a matrix over the same field, only the words count that have a nonzero product with some row of it.
With `outside`, only the words count that its rows do not generate.

With `certificate`, a file name, the bounds are written there with their proof, for the program `mindist-check`. The
further field `statement` is then a paragraph for a paper, with the hash of that file.
"""
function mindist(G; q::Union{Integer,Nothing}=nothing, options...)
    matrix = read_matrix(G, q)
    return search(matrix, Rows(), Question(matrix, q; options...))
end

"""
    css_distance(Hx, Hz; sector=nothing, subsystem=false, options...)

What `mindist` returns, for a CSS code: min(dX, dZ), a logical operator, and the logical qudits as `dimension`. The
further field `sector` is `:x` or `:z`, the kind of `word`. With `subsystem=true` the rows are gauge generators.

With `sector=:z` only the words of ker Hx outside the row space of Hz count, and with `:x` the other way round. With
`:both`, the further field `sectors` has those two results as `x` and `z`. `:X` and `"X"` mean the same as `:x`.
`logicals` and `outside` need one sector. The logicals of the X sector are Z operators, and the other way round.
"""
function css_distance(Hx, Hz; sector=nothing, subsystem::Bool=false, q::Union{Integer,Nothing}=nothing, options...)
    x_rows, n = size(Hx)
    n == size(Hz)[2] || throw(ArgumentError("Hx has length $n, and Hz has length $(size(Hz)[2])"))
    matrix, rows = read_checks(Hx, Hz, q), Rows(; code_kind=CODE_CSS, x_rows, subsystem)
    return search_sectors(matrix, rows, sector_name(sector), Question(matrix, q; options...))
end

"""
    stabilizer_distance(S; sector=nothing, subsystem=false, options...)

The same for the stabilizer code whose generators are the rows (X|Z) of `S`, or the Pauli strings in a text or a list:
`"XZZXI IXZZX XIXZZ ZXIXZ"`, or `["X0*X1*X2*X3", "Z0*Z1*Z2*Z3"]` with qubits from 0. `word` is (X|Z) too. A `sector`
needs a code that is CSS, and the result is then that of `css_distance`.
"""
function stabilizer_distance(S; sector=nothing, subsystem::Bool=false, q::Union{Integer,Nothing}=nothing, options...)
    matrix = read_generators(S, q, subsystem)
    width = matrix.packed.width
    iseven(width) || throw(ArgumentError("rows (X|Z) have an even length, not $width"))
    rows, question = Rows(; code_kind=CODE_STABILIZER, subsystem), Question(matrix, q; options...)
    sector === nothing && return search(matrix, rows, question)
    return search_sectors(matrix, rows, sector_name(sector), question)
end

"""
    additive_distance(G; options...)

The same for the additive code of all sums of the rows of `G`, which is over GF(4).
"""
function additive_distance(G; q::Integer=4, options...)
    matrix = read_matrix(G, q)
    return search(matrix, Rows(code_kind=CODE_ADDITIVE), Question(matrix, q; options...))
end

function sector_name(sector)
    sector === nothing && return nothing
    name = Symbol(lowercase(string(sector)))
    name in (:x, :z, :both) || throw(ArgumentError("the sector is :x, :z, :both or nothing, not $(repr(sector))"))
    return name
end

"The result for a CSS code, whose word is the X or the Z half of an operator."
function search_sectors(matrix::Input, rows::Rows, sector::Union{Symbol,Nothing}, question::Question)
    if sector === :both
        question.restriction === nothing ||
            throw(ArgumentError("$(question.restriction.name) goes with one sector, :x or :z, and not with both"))
        seconds = @elapsed x = search_sectors(matrix, rows, :x, for_sector(question, :x))
        z = search_sectors(matrix, rows, :z, for_sector(after(question, seconds), :z))
        lighter = (z.upper, z.word === nothing) < (x.upper, x.word === nothing) ? z : x
        lower = min(x.lower, z.lower)
        both = (distance=lower == lighter.upper ? lower : nothing, lower=lower, upper=lighter.upper, word=lighter.word,
                dimension=x.dimension === nothing ? z.dimension : x.dimension, sector=lighter.sector,
                sectors=(x=x, z=z))
        statements = get(x, :statement, nothing), get(z, :statement, nothing)
        return with_statement(both, nothing in statements ? nothing : join(statements, "\n"), question)
    end
    number = sector === :x ? SECTOR_X : sector === :z ? SECTOR_Z : 0
    found = call_library(matrix, Rows(rows.code_kind, rows.x_rows, number, rows.subsystem), question)
    word, kind = found.word, nothing
    if word !== nothing
        n = length(word) ÷ 2
        word, kind = all(iszero, word[1:n]) ? (word[n+1:end], :z) : (word[1:n], :x)
    end
    result = (distance=distance_of(found), lower=found.lower, upper=found.upper, word=callers_word(matrix, word),
              dimension=found.dimension, sector=kind)
    return with_statement(result, found.statement, question)
end

function search(matrix::Input, rows::Rows, question::Question)
    found = call_library(matrix, rows, question)
    result = (distance=distance_of(found), lower=found.lower, upper=found.upper, word=callers_word(matrix, found.word),
              dimension=found.dimension)
    return with_statement(result, found.statement, question)
end

distance_of(found::Bounds) = found.lower == found.upper ? found.upper : nothing

interrupt_callback() = @cfunction(take_interrupt, Cint, (Ptr{Cvoid}, Ptr{Cvoid}))

"Stores a new problem of the library in `problem`, and returns a status."
function make_problem!(problem, matrix::Input, n::Int, rows::Rows, parity_check::Bool, time_limit::Float64, result)
    packed, q = matrix.packed, matrix.q
    k, entries = packed.k, packed.entries
    GC.@preserve packed begin
        row_starts = is_sparse(packed) ? pointer(packed.row_starts) : Ptr{Csize_t}(0)
        columns = is_sparse(packed) ? pointer(packed.columns) : Ptr{Cint}(0)
        options = Ref(Options(; time_limit, parity_check, progress=interrupt_callback(), code_kind=rows.code_kind,
                              x_rows=rows.x_rows, subsystem=rows.subsystem, row_starts, columns))
        ccall(symbol(:mindist_problem_new), Cint,
              (Ptr{UInt8}, Cint, Cint, Cint, Ref{Problem}, Ref{Options}, Ref{Result}),
              entries, k, n, q, problem, options, result)
    end
end

"Stores in `restricted` the problem with the `logicals` or the `outside` of `other`, and returns a status."
function restrict!(restricted, problem::Problem, name::Symbol, other::Problem, result)
    if name === :logicals
        logicals = other
        ccall(symbol(:mindist_problem_with_logicals), Cint, (Problem, Problem, Ref{Problem}, Ref{Result}),
              problem, logicals, restricted, result)
    else
        subcode = other
        ccall(symbol(:mindist_problem_outside), Cint, (Problem, Problem, Ref{Problem}, Ref{Result}),
              problem, subcode, restricted, result)
    end
end

"What a question writes into."
struct Buffers
    word::Vector{UInt8}
    statement::Vector{Cchar}
end

text_of(bytes) = String([byte % UInt8 for byte in Iterators.takewhile(!iszero, bytes)])

function ask!(buffers::Buffers, problem::Problem, sector::Int, question::Question, result)
    at_least, word, path = question.at_least, buffers.word, question.certificate
    GC.@preserve buffers path begin
        certificate = path === nothing ? Ptr{Cchar}(0) : Ptr{Cchar}(pointer(Base.unsafe_convert(Cstring, path)))
        options = Ref(Options(; word=pointer(word), threads=question.threads, time_limit=question.time_limit,
                              memory=question.memory, no_symmetry=!question.symmetry, progress=interrupt_callback(),
                              sector, certificate, statement=pointer(buffers.statement), statement_size=STATEMENT_SIZE))
        if at_least === nothing
            ccall(symbol(:mindist_problem_distance), Cint, (Problem, Ref{Options}, Ref{Result}),
                  problem, options, result)
        else
            ccall(symbol(:mindist_problem_at_least), Cint, (Problem, Cint, Ref{Options}, Ref{Result}),
                  problem, at_least, options, result)
        end
    end
end

free(problem::Problem) = problem == C_NULL || ccall(symbol(:mindist_problem_free), Cvoid, (Problem,), problem)

"Returns the status of the question, or of the step before it that failed."
function make_and_ask!(buffers::Buffers, matrix::Input, n::Int, rows::Rows, question::Question, result)
    started, restriction = time_ns(), question.restriction
    remaining() = after(question, (time_ns() - started) / 1e9)
    code, other, restricted = Ref{Problem}(C_NULL), Ref{Problem}(C_NULL), Ref{Problem}(C_NULL)
    try
        status = make_problem!(code, matrix, n, rows, question.parity_check, question.time_limit, result)
        if status == 0 && restriction !== nothing
            status = make_problem!(other, restriction.matrix, n, Rows(), false, remaining().time_limit, result)
            status == 0 && (status = restrict!(restricted, code[], restriction.name, other[], result))
        end
        status == 0 || return status
        return ask!(buffers, restriction === nothing ? code[] : restricted[], rows.sector, remaining(), result)
    finally
        foreach(made -> free(made[]), (code, other, restricted))
    end
end

function call_library(matrix::Input, rows::Rows, question::Question)
    width, restriction = matrix.packed.width, question.restriction
    n = rows.code_kind == CODE_STABILIZER ? width ÷ 2 : width
    if restriction !== nothing && restriction.matrix.packed.width != n
        throw(ArgumentError("$(restriction.name) has length $(restriction.matrix.packed.width), and the code $n"))
    end
    word = zeros(UInt8, rows.code_kind == CODE_CSS ? 2n : width)
    buffers, result = Buffers(word, zeros(Cchar, STATEMENT_SIZE)), Ref(Result())
    status = disable_sigint(() -> make_and_ask!(buffers, matrix, n, rows, question, result))
    status == STOPPED_CANCELLED && throw(InterruptException())
    found = result[]
    if status < 0 && status != STOPPED_TIME_LIMIT
        error("mindist: ", text_of(found.message))
    end
    statement = text_of(buffers.statement)
    question.certificate === nothing || !isempty(statement) || @warn "mindist: there is no certificate: $(text_of(found.message))"
    return Bounds(found.lower, found.upper, found.has_word != 0 ? Int.(word) : nothing,
                  found.dimension >= 0 ? Int(found.dimension) : nothing, isempty(statement) ? nothing : statement)
end

# Compiling takes longer than most searches, so the usual calls are compiled with the package.
for M in (Matrix{Int}, SparseMatrixCSC{Int,Int})
    precompile(mindist, (M,))
    precompile(css_distance, (M, M))
    precompile(stabilizer_distance, (M,))
end

end
