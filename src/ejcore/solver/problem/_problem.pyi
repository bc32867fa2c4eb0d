from ejcore._support import Node

class Problem:
    def running_hosts(self) -> list[Node]: ...
