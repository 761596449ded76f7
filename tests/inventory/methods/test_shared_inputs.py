from concurrent.futures import ThreadPoolExecutor

from kuiki.inventory.methods.indicators import HOUSEHOLDS, POPULATION
from support.methods import inputs


def test_what_another_request_reads_meanwhile_is_not_taken_for_a_methods_input():
    def method(data):
        with ThreadPoolExecutor() as other_request:
            other_request.submit(data.local, HOUSEHOLDS).result()
        return data.local(POPULATION)

    data = inputs()
    data.shared(method)
    assert [need.indicator for need in data.needs.data] == [POPULATION]
