"""The non-zero durations of a table."""

from array import array


class Operations:
    """Operation k takes `durations[k]` steps, of job `job_of[k]` on machine `machine_of[k]`.

    No pair occurs twice, every duration is positive, and together they stay below 2^60.
    """

    def __init__(self, jobs: int, machines: int) -> None:
        self.jobs, self.machines = jobs, machines
        self.job_of = array("i")
        self.machine_of = array("i")
        self.durations = array("q")

    def add(self, job: int, machine: int, duration: int) -> None:
        self.job_of.append(job)
        self.machine_of.append(machine)
        self.durations.append(duration)
