// These tests often wait for a worker or the database, so more run at once than there are cores.
[assembly: CollectionBehavior(MaxParallelThreads = 4)]
