using LinearAlgebra, MinDist, Random, SparseArrays, Test

"Residue rings and matrices with the few methods that Nemo documents for its own. This is not Nemo."
module Residues
struct Ring
    p::Int
    modulus::Vector{Int}
end
struct Element
    ring::Ring
    coefficients::Vector{Int}
end
struct Mat
    ring::Ring
    entries::Matrix{Element}
end
element(ring, number) = Element(ring, digits(number; base=ring.p, pad=length(ring.modulus)))
matrix(ring, numbers) = Mat(ring, Element[element(ring, number) for number in numbers])
base_ring(G::Mat) = G.ring
characteristic(ring::Ring) = ring.p
Base.size(G::Mat) = size(G.entries)
Base.getindex(G::Mat, i, j) = G.entries[i, j]
Base.length(ring::Ring) = ring.p^length(ring.modulus)
Base.iterate(ring::Ring, number=0) = number < length(ring) ? (element(ring, number), number + 1) : nothing
Base.zero(ring::Ring) = element(ring, 0)
Base.one(ring::Ring) = element(ring, 1)
Base.parent(a::Element) = a.ring
Base.iszero(a::Element) = iszero(a.coefficients)
Base.:(==)(a::Element, b::Element) = a.coefficients == b.coefficients
Base.hash(a::Element, seed::UInt) = hash(a.coefficients, seed)
Base.:+(a::Element, b::Element) = Element(a.ring, mod.(a.coefficients + b.coefficients, a.ring.p))
Base.:*(c::Int, a::Element) = Element(a.ring, mod.(c * a.coefficients, a.ring.p))
shift(a) = Element(a.ring, mod.([0; a.coefficients[1:end-1]] - a.coefficients[end] * a.ring.modulus, a.ring.p))
Base.:*(a::Element, b::Element) = foldr((c, rest) -> c * b + shift(rest), a.coefficients; init=zero(a.ring))
end

const TETRACODE = [1 0 1 1; 0 1 1 2]
const LARGE = rand(MersenneTwister(1), 0:1, 200, 400)

@testset "integers" begin
    @test mindist(TETRACODE; q=3).distance == 3
    @test mindist(TETRACODE; q=3, at_least=4).upper == 3
    @test mindist(trues(1, 5); parity_check=true).dimension == 4
    @test mindist(zeros(Int, 0, 5)).distance == 5
    @test mindist(zeros(Int, 0, 5); parity_check=true).distance == 1
    @test_throws ArgumentError mindist(TETRACODE)
    @test_throws ArgumentError mindist([0.5 1.0])
    @test_throws ErrorException mindist(TETRACODE; q=6)
end

@testset "a field of the caller's" begin
    random = MersenneTwister(2)
    for ring in Residues.Ring.([2, 3, 5, 2], [[1, 0, 1], [1, 0], [0], [1, 1, 1, 1]]), _ in 1:5
        G = Residues.matrix(ring, [[1 0; 0 1] rand(random, 0:length(ring)-1, 2, 7)])
        words = [[a * G[1, j] + b * G[2, j] for j in 1:9] for a in ring for b in ring][2:end]
        for found in (mindist(G), mindist(G.entries))
            @test found.distance == minimum(word -> count(!iszero, word), words) == count(!iszero, found.word)
            @test found.word in words
        end
        @test_throws ArgumentError mindist(G; q=7)
    end
    for ring in (Residues.Ring(4, [0]), Residues.Ring(6, [0]), Residues.Ring(2, [1, 0]))
        @test_throws ArgumentError mindist(Residues.matrix(ring, [1 1]))
    end
end

@testset "stops" begin
    found = mindist(LARGE; time_limit=0.2)
    @test found.distance === nothing && 0 < found.lower < found.upper
    Base.exit_on_sigint(false)
    @test_throws InterruptException begin
        run(`sh -c "sleep 1; kill -INT $(getpid())"`; wait=false)
        mindist(LARGE)
    end
    @test mindist(TETRACODE; q=3).distance == 3
end

@testset "quantum codes" begin
    repetition = [1 1 0; 0 1 1]
    found = css_distance(zeros(Int, 0, 3), repetition; sector=:x)
    @test (found.distance, found.dimension, found.word, found.sector) == (3, 1, [1, 1, 1], :x)
    @test css_distance(zeros(Int, 0, 3), repetition).sector == :z
    five = vcat((hcat(circshift([1 0 0 2 0], (0, i)), circshift([0 1 2 0 0], (0, i))) for i in 0:3)...)
    found = stabilizer_distance(five; q=3)
    @test (found.distance, found.dimension, length(found.word)) == (3, 1, 10)
    @test css_distance([1 1 0 0; 0 0 1 1], [1 0 1 0; 0 1 0 1]; subsystem=true).distance == 2
    @test_throws ErrorException css_distance([1 1 0 0; 0 0 1 1], [1 0 1 0; 0 1 0 1])
    @test_throws ArgumentError css_distance([1 1], repetition)
    @test additive_distance([1 1 2; 2 3 2]).word == [3, 2, 0]
end

"The message of the error that `call` throws."
function refusal(call)
    try
        call()
        return ""
    catch failure
        return sprint(showerror, failure)
    end
end

"Hx and Hz with their signs, so that they commute over every field."
function toric(rows, columns)
    ring(n) = sparse([1:n; 1:n], [1:n; mod1.(2:n+1, n)], [fill(1, n); fill(-1, n)])
    A, B = kron(ring(rows), sparse(1I, columns, columns)), kron(sparse(1I, rows, rows), ring(columns))
    return [A B], [copy(B') -copy(A')]
end

"The same matrix inside each wrapper."
function wrappers(H)
    T, padded = copy(H'), [H H]
    columns = size(H, 2)
    return Any[H, T', transpose(T), PermutedDimsArray(T, (2, 1)), view(padded, :, 1:columns), view(T, :, :)',
               view(T', collect(1:size(H, 1)), :), SparseMatrixCSC{Int8,Int32}(H)]
end

@testset "sparse matrices" begin
    G = sparse(rand(MersenneTwister(3), -2:2, 3, 9))
    words = [vec(mod.([a b c] * Matrix(G), 3)) for a in 0:2, b in 0:2, c in 0:2]
    for form in [wrappers(G); Any[Matrix(G), reshape(sparse(vec(Matrix(G))), 3, 9)]]
        found = mindist(form; q=3)
        @test found.distance == minimum(word -> count(!iszero, word), filter(!iszero, vec(words)))
        @test found.word in words
    end
    # As a dense matrix this would pass the limit of 2^31 entries.
    n = 60_000
    chain = sparse([1:n-1; 1:n-1], [1:n-1; 2:n], 1)
    for form in wrappers(chain)
        @test mindist(form; parity_check=true).distance == n
    end
    @test css_distance(zeros(Int, 0, n), copy(chain')'; sector=:x).distance == n
    @test stabilizer_distance([spzeros(Int, n - 1, n) chain]; sector=:x).distance == n
    Hx, Hz = toric(3, 4)
    for pair in ((Hx, Hz), (Matrix(Hx), Hz), (Hx, Matrix(Hz))), q in (2, 5)
        @test css_distance(pair...; q=q).distance == 3
    end
    @test mindist(sparsevec([1, 3], [1, 1], 4)').word == [1, 0, 1, 0]
    @test mindist(sparse([1, 1], [1, 2], [0, 1])).word == [0, 1]
    @test mindist(spzeros(Bool, 0, 5)).distance == 5
    @test occursin("(2, 1) is outside GF(2)", refusal(() -> mindist(sparse([1 2; 0 1])')))
    @test occursin("need a prime", refusal(() -> css_distance(Hx, Hz)))
    @test occursin("not integers", refusal(() -> css_distance(spzeros(1, 24), Hz)))
end

@testset "sectors" begin
    none, repetition = zeros(Int, 0, 3), [1 1 0; 0 1 1]
    for found in (css_distance(none, repetition; sector=:both), stabilizer_distance("ZZI IZZ"; sector="both"))
        @test (found.distance, found.sector, found.sectors.x.word, found.sectors.z.distance) == (1, :z, [1, 1, 1], 1)
    end
    @test all(sector -> css_distance(none, repetition; sector=sector).distance == 3, (:x, :X, "x", "X", 'X'))
    @test_throws ArgumentError css_distance(none, repetition; sector=:y)
    @test occursin("CSS", refusal(() -> stabilizer_distance("XZ ZX"; sector=:x)))
    ring = Residues.Ring(3, [0])
    found = css_distance(Residues.matrix(ring, [1 1 1]).entries, Residues.matrix(ring, [1 2 0]).entries; sector=:x)
    @test found.distance == 1 && eltype(found.word) == Residues.Element
end

@testset "logicals and subcodes" begin
    random = MersenneTwister(4)
    weight(word) = count(!iszero, word)
    for ring in Residues.Ring.([2, 3, 2, 3], [[0], [0], [1, 0, 1], [1, 0]]), _ in 1:3
        numbers = [[1 0; 0 1] rand(random, 0:length(ring)-1, 2, 7)]
        G, L = Residues.matrix(ring, numbers), Residues.matrix(ring, rand(random, 1:length(ring)-1, 1, 9))
        words = [[a * G[1, j] + b * G[2, j] for j in 1:9] for a in ring for b in ring]
        seen = filter(word -> !iszero(reduce(+, [word[j] * L[1, j] for j in 1:9])), words)
        rest = filter(word -> !iszero(word[2]), words)
        for (option, counted) in (((logicals=L,), seen), ((outside=G.entries[1:1, :],), rest))
            if isempty(counted)
                @test_throws ErrorException mindist(G; option...)
            else
                found = mindist(G; option...)
                @test found.distance == minimum(weight, counted) && found.word in counted
            end
        end
    end
    # On a grid of 3 by 5, one cycle round the torus has length 3 and the other 5.
    Hx, Hz = toric(3, 5)
    across = sparse([1, 1, 1], [16, 21, 26], 1, 1, 30)
    for q in (2, 3), logicals in (across, Matrix(-across))
        @test css_distance(Hx, Hz; sector=:z, q=q).distance == 3
        @test css_distance(Hx, Hz; sector=:z, q=q, logicals=logicals).distance == 5
        @test stabilizer_distance(blockdiag(Hx, Hz); sector=:z, q=q, logicals=logicals).distance == 5
        @test mindist(Hx; parity_check=true, q=q, logicals=logicals, at_least=5).lower >= 5
        @test mindist(Hx; parity_check=true, q=q, outside=Hz).distance == 3
    end
    F8, other = Residues.Ring(2, [1, 0, 1]), Residues.Ring(2, [1, 1, 0])
    G = Residues.matrix(F8, [1 0 0; 0 1 2])
    @test mindist(G; logicals=[0 1 0]).distance == 2
    for (cause, call) in ["one field" => () -> mindist(G; logicals=[0 1 2]),
                          "one field" => () -> mindist(G; logicals=Residues.matrix(other, [0 1 2])),
                          "GF(8)" => () -> mindist([1 1 1]; logicals=G),
                          "not both" => () -> mindist([1 1]; logicals=[1 0], outside=[1 0]),
                          "has length 3" => () -> mindist([1 1]; outside=[1 0 0]),
                          "must be a matrix" => () -> mindist([1 1]; logicals=[1, 0]),
                          "logicals: the entry 2" => () -> mindist([1 1]; logicals=[1 2]),
                          "one sector" => () -> css_distance(Hx, Hz; q=2, sector=:both, logicals=across)]
        @test occursin(cause, refusal(call))
    end
end

@testset "Pauli strings" begin
    five = ["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]
    indexed = ["X0*Z1*Z2*X3", "X1*Z2*Z3*X4", "X0*X2*Z3*Z4", "Z0*X1*X3*Z4"]
    spellings = Any[five, Tuple(five), [join(five, " ")], ["XZZXI IXZZX", "XIXZZ ZXIXZ"], join(indexed, " "),
                    ["XZZ XI", "IXZ ZX", "XIX ZZ", "ZXI XZ"], [five[1:2]; indexed[3:4]],
                    ["XZZX_", "XYIYX", "−IXZZX", "X.XZZ", "ZXIXZ"]]
    append!(spellings, [join(five, separator) for separator in (" ", ",", "; ", "\n  ", ",\r\n", " -", "+i")])
    append!(spellings, [join.(five, separator) for separator in (" ", ",")])
    append!(spellings, [replace.(indexed, "*" => separator) for separator in ("", " ", " * ")])
    for spelling in spellings
        found = stabilizer_distance(spelling)
        @test (found.distance, found.dimension, length(found.word)) == (3, 1, 10)
    end
    shor = "ZZI III III, IZZ III III, III ZZI III, III IZZ III, III III ZZI, III III IZZ, XXX XXX III, III XXX XXX"
    @test stabilizer_distance(shor).distance == 3
    @test stabilizer_distance("XXII IIXX ZIZI IZIZ"; subsystem=true).distance == 2
    for (strings, cause) in ["XZZXI IXZZX XIXZ ZXIXZ" => "length 4", "XZZXI (second) IXZZX" => "second",
                             "XXXX\nZZZZ\n\nXXII" => "blank line", ["XXXX", ""] => "empty", "XXXX -" => "sign",
                             ["XX XX", "ZZ ZZ"] => "or several", "X1*X2, Z1*Z2" => "count from 0",
                             "X0 X1 Z0 Z1" => "twice", "X0*X1 Z2" => "factors or generators",
                             "X0**X1" => "no Pauli string", "X0*X1*" => "no Pauli string",
                             ["XXXX", "Z0*Z4"] => "there are 4 qubits", String[] => "length", [1, 0] => "as text"]
        @test occursin(cause, refusal(() -> stabilizer_distance(strings)))
    end
    @test occursin("qubits", refusal(() -> stabilizer_distance(five; q=3)))
    @test occursin("stabilizer_distance", refusal(() -> mindist(five)))
end

@testset "certificates" begin
    mktempdir() do folder
        path = joinpath(folder, "certificate")
        @test occursin("[4,2] code over GF(3) is 3.", mindist([1 0 1 1; 0 1 1 2]; q=3, certificate=path).statement)
        @test occursin("\"lower\":3,\"upper\":3,", read(path, String))
        @test !haskey(mindist([1 1]), :statement)
        both = css_distance([1 1 1 1], [1 1 1 1]; sector=:both, certificate=path)
        @test isfile("$path.x") && isfile("$path.z") && occursin(both.sectors.z.statement, both.statement)
        @test occursin("not a regular file", refusal(() -> mindist([1 1]; certificate=folder)))
    end
end

@testset "a missing library" begin
    MinDist.LIBRARY[] = C_NULL
    mktempdir() do folder
        withenv("MINDIST_LIBRARY" => folder) do
            @test occursin("MINDIST_LIBRARY is \"$folder\"", refusal(() -> mindist([1 1])))
        end
    end
    @test mindist([1 1]).distance == 2
end
