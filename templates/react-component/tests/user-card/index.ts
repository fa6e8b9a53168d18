export * from './UserCard/UserCard'
