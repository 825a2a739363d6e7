using MinDist, Random, Test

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
