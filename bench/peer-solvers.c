/* Times CHOLMOD, or hypre's BoomerAMG with conjugate gradients, in a folder that `solve --matrix` has written.
 * Usage: peer-solvers CHOLMOD|hypre. It prints the seconds, the iterations and the relative difference from x.mtx. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <HYPRE.h>
#include <HYPRE_parcsr_ls.h>
#include <cholmod.h>
#include <mpi.h>

typedef struct {
  double seconds;
  int iterations;
  double *x;
} Result;

static Result with_cholmod(cholmod_sparse *A, cholmod_dense *b, cholmod_common *common) {
  /* On these matrices, trying further orderings costs more than it saves. */
  common->nmethods = 1;
  common->method[0].ordering = CHOLMOD_AMD;
  double start = MPI_Wtime();
  cholmod_factor *factor = cholmod_analyze(A, common);
  cholmod_factorize(A, factor, common);
  cholmod_dense *x = cholmod_solve(CHOLMOD_A, factor, b, common);
  return (Result){MPI_Wtime() - start, 0, x->x};
}

static HYPRE_IJVector vector_of(int n, int *rows, double *values) {
  HYPRE_IJVector vector;
  HYPRE_IJVectorCreate(MPI_COMM_WORLD, 0, n - 1, &vector);
  HYPRE_IJVectorSetObjectType(vector, HYPRE_PARCSR);
  HYPRE_IJVectorInitialize(vector);
  HYPRE_IJVectorSetValues(vector, n, rows, values);
  HYPRE_IJVectorAssemble(vector);
  return vector;
}

static Result with_hypre(cholmod_sparse *lower, cholmod_dense *b, cholmod_common *common) {
  cholmod_sparse *full = cholmod_copy(lower, 0, 1, common);
  int n = full->nrow, *starts = full->p, *rows = malloc(n * sizeof(int)), *counts = malloc(n * sizeof(int));
  for (int i = 0; i < n; i++) {
    rows[i] = i;
    counts[i] = starts[i + 1] - starts[i];
  }
  HYPRE_IJMatrix matrix;
  HYPRE_IJMatrixCreate(MPI_COMM_WORLD, 0, n - 1, 0, n - 1, &matrix);
  HYPRE_IJMatrixSetObjectType(matrix, HYPRE_PARCSR);
  HYPRE_IJMatrixInitialize(matrix);
  HYPRE_IJMatrixSetValues(matrix, n, counts, rows, full->i, full->x);
  HYPRE_IJMatrixAssemble(matrix);
  Result result = {0, 0, calloc(n, sizeof(double))};
  HYPRE_IJVector load = vector_of(n, rows, b->x), solution = vector_of(n, rows, result.x);
  HYPRE_ParCSRMatrix A;
  HYPRE_ParVector f, x;
  HYPRE_IJMatrixGetObject(matrix, (void **)&A);
  HYPRE_IJVectorGetObject(load, (void **)&f);
  HYPRE_IJVectorGetObject(solution, (void **)&x);

  double start = MPI_Wtime();
  HYPRE_Solver cg, amg;
  HYPRE_ParCSRPCGCreate(MPI_COMM_WORLD, &cg);
  HYPRE_ParCSRPCGSetTol(cg, 1e-10);
  HYPRE_ParCSRPCGSetMaxIter(cg, 500);
  HYPRE_BoomerAMGCreate(&amg);
  HYPRE_BoomerAMGSetTol(amg, 0);
  HYPRE_BoomerAMGSetMaxIter(amg, 1);
  HYPRE_ParCSRPCGSetPrecond(cg, HYPRE_BoomerAMGSolve, HYPRE_BoomerAMGSetup, amg);
  HYPRE_ParCSRPCGSetup(cg, A, f, x);
  HYPRE_ParCSRPCGSolve(cg, A, f, x);
  result.seconds = MPI_Wtime() - start;
  HYPRE_ParCSRPCGGetNumIterations(cg, &result.iterations);
  HYPRE_IJVectorGetValues(solution, n, rows, result.x);
  return result;
}

int main(int argc, char **argv) {
  MPI_Init(&argc, &argv);
  HYPRE_Init();
  cholmod_common common;
  cholmod_start(&common);
  cholmod_sparse *A = cholmod_read_sparse(fopen("A.mtx", "r"), &common);
  cholmod_dense *b = cholmod_read_dense(fopen("b.mtx", "r"), &common);
  cholmod_dense *given = cholmod_read_dense(fopen("x.mtx", "r"), &common);
  if (argc != 2 || !A || !b || !given) return 1;
  Result result = (strcmp(argv[1], "hypre") == 0 ? with_hypre : with_cholmod)(A, b, &common);
  double *ours = given->x, difference = 0, size = 0;
  for (size_t i = 0; i < A->nrow; i++) {
    difference += pow(result.x[i] - ours[i], 2);
    size += pow(ours[i], 2);
  }
  printf("%g %d %g\n", result.seconds, result.iterations, sqrt(difference / size));
  return MPI_Finalize();
}
