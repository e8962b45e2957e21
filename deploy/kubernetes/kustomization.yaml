# PostgreSQL and Kafka are yours to bring. docs/deploy.md has the steps, the Secret and the first key included.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: warrantywatch

resources:
  - deployment.yaml
  - service.yaml
  - disruption-budget.yaml

images:
  - name: warrantywatch
    newName: registry.example.com/warrantywatch
    newTag: local

# A change here restarts the replicas. Whatever holds a password goes in the Secret instead.
configMapGenerator:
  - name: warrantywatch
    literals:
      - WARRANTYWATCH_PUBLIC_URL=https://warranty.example.com
      - WARRANTYWATCH_KAFKA_BOOTSTRAP_SERVERS=
