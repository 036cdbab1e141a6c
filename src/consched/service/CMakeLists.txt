consched_layer(service USES plan certificate input)
consched_unoptimised(consched_service)
