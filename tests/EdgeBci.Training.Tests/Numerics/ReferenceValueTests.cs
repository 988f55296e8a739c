using EdgeBci.Training.Methods.Csp;
using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static EdgeBci.Training.Tests.Numerics.Numbers;

namespace EdgeBci.Training.Tests.Numerics;

/// <summary>
/// The expected values came from SciPy 1.18.1 and scikit-learn 1.9.1, by the call quoted in each test, on these inputs:
/// <code>
/// T = lambda r, c, k: np.array([[np.sin(k * (i + 1) * (j + 2) + i * i) for j in range(c)] for i in range(r)])
/// A, B, K = [T(4, 6, k) @ T(4, 6, k).T for k in (1, 2, 3)]
/// X = T(20, 3, 1); y = np.arange(20) % 2; X[:, 1] = 5 * (X[:, 1] + X[:, 0]); X[:, 0] += y
/// </code>
/// Eigenpairs are listed largest first, one vector a row, with each vector's largest element made positive.
/// </summary>
public sealed class ReferenceValueTests
{
    private static readonly Matrix<double> A = Dense.Scatter(Table(4, 6, 1));
    private static readonly Matrix<double> B = Dense.Scatter(Table(4, 6, 2));
    private static readonly Matrix<double> K = Dense.Scatter(Table(4, 6, 3));
    private static readonly int[] Labels = [.. Enumerable.Range(0, 20).Select(i => i % 2)];

    private static readonly double[][] Features =
        [.. Table(20, 3, 1).ToRowArrays().Select((row, i) => new[] { row[0] + Labels[i], 5 * (row[1] + row[0]), row[2] })];

    [Fact]
    public void Csp_matches_SciPy()
    {
        // scipy.linalg.eigh(A, A + B)
        var solved = CspSolver.Solve(new(A, B)).First;

        AssertNear([0.9087239753, 0.6595343344, 0.1976529741, 0.1371363011], solved.Values);
        AssertNear(
            [
                0.3110971916, 0.3959741856, 0.0046497679, 0.0687852219,
                -0.2610169186, -0.0043002599, 0.1418130594, 0.2702689727,
                -0.0834897082, 0.2192645784, 0.5019092474, -0.3423838421,
                0.1569373719, -0.1475238536, 0.4697883857, 0.0274835797,
            ],
            solved.Vectors.ToRowMajorArray());
    }

    [Fact]
    public void Penalised_csp_matches_SciPy()
    {
        // scipy.linalg.eigh(B, A + B + 0.5 * K)
        var solved = CspSolver.Penalised(new(A, B), K)(0.5).Second;

        AssertNear([0.8334124048, 0.512289451, 0.2393784323, 0.0750199902], solved.Values);
        AssertNear(
            [
                -0.1983489673, 0.2121478226, -0.203347261, -0.1554416506,
                0.136381508, 0.196500592, 0.4499036379, -0.3031021317,
                -0.1920512899, 0.0354638489, 0.208051015, 0.1841201525,
                0.2820030903, 0.3537827542, -0.0162026213, 0.0689756066,
            ],
            solved.Vectors.ToRowMajorArray());
    }

    [Fact]
    public void The_logarithm_and_root_match_SciPy()
    {
        // scipy.linalg.logm(A)[0] and scipy.linalg.sqrtm(A)[0]
        AssertNear([0.9785545884, 0.180656739, -0.2738536285, -0.2642912342], Symmetric.Log(A).Row(0).ToArray());
        AssertNear([1.6629307376, 0.098879962, -0.1654160641, -0.2150546463], Symmetric.Sqrt(A).Row(0).ToArray());
    }

    [Fact]
    public void Shrinkage_lda_matches_scikit_learn()
    {
        // LinearDiscriminantAnalysis(solver="lsqr", shrinkage="auto").fit(X, y)
        var lda = Lda.Fit(Features, Labels);

        AssertNear([1.6985954515, -0.3601386156, 0.6660970506, -0.7259895723], [.. lda.Weights, lda.Bias], 1e-7);
    }

    [Fact]
    public void Logistic_regression_matches_scikit_learn()
    {
        // LogisticRegression(tol=1e-12, max_iter=9999).fit(X, y)
        var model = Logistic.Fit(Features, Labels, ridge: 1);

        AssertNear([1.4961166806, -0.4091993009, 0.5940189066, -0.6470918843], [.. model.Weights, model.Bias], 1e-5);
    }

    private static Matrix<double> Table(int rows, int columns, int k) =>
        Matrix<double>.Build.Dense(rows, columns, (i, j) => Math.Sin((k * (i + 1) * (j + 2)) + (i * i)));
}
