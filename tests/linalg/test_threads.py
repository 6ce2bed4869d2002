from threadpoolctl import threadpool_limits

from fem_coat.linalg import blas_threads, threaded_map
from fem_coat.linalg.threads import blas


def test_answers_keep_their_order():
    with threadpool_limits(2):
        assert list(threaded_map(lambda n: sum(range(n)), range(900, 0, -30))) == [
            n * (n - 1) // 2 for n in range(900, 0, -30)
        ]


def test_large_work_gets_back_the_threads_that_were_allowed_and_no_more():
    def counts():
        return {each["num_threads"] for each in blas().info()}

    for allowed in (1, 2):
        with blas().limit(limits=allowed):
            with blas_threads(shared=False):
                with blas_threads(shared=True):
                    assert counts() == {allowed}
                assert counts() == {1}
            assert counts() == {allowed}
