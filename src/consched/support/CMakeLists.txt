consched_layer(support LIBRARIES fmt::fmt Threads::Threads)
